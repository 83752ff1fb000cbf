// Tells how a definition came into a bundle as its source has it, and what cures that.

import { diagnostic, type Diagnostic, type Severity } from "../../diagnostics/diagnostic.ts";
import { isClientPresetModule } from "../../project/files/generated.ts";
import { isInstalled, relativeName } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import type { Bundle, BundledModule } from "../bundle.ts";
import type { Context } from "./context.ts";
import type { Original, Originals, Sighting } from "./originals.ts";
import { isBuiltIn, isGeneratedFile } from "./outputs.ts";
import { withoutQuotations } from "./quotations.ts";

interface Verdict {
  readonly severity: Severity;
  readonly how: string;
  readonly remedy: string;
}

const USE_PRESET = 'use preset: "gqlex/preset" in place of "client"';
const OR_TURN_OFF = "If that is meant, set checkBundle: false.";

/** Reports each definition that the plan changes, and that the bundle holds as its source has it. */
export function originalsIn({ chunks, modules }: Bundle, originals: Originals, context: Context): Diagnostic[] {
  const inBundle = new Set(chunks.flatMap((code) => [...originals.findIn(code)]));
  if (inBundle.size === 0) return [];

  const unexplained = new Set(inBundle);
  const reports = new Map<string, Diagnostic>();
  const report = ({ ast, home }: Original, { severity, how, remedy }: Verdict): void => {
    const name = ast.name ? `"${ast.name.value}"` : "this operation";
    const at = { file: home.file, offset: home.source.toFile(ast.loc!.start) };
    const message = `The plan changes ${name}, and the build has it without that change: ${how}.`;
    // One definition stands for all that came the same way.
    if (!reports.has(how)) reports.set(how, diagnostic(severity, "unapplied", message, { at, remedy }));
  };
  for (const module of modules) {
    const code = module.code();
    const found = [...originals.findIn(code)].filter((one) => inBundle.has(one));
    if (found.length === 0) continue;
    const sent = originals.findIn(withoutQuotations(code, module.path));
    const isTable = isClientPresetModule(code);
    for (const sighting of found) {
      unexplained.delete(sighting);
      const original = sighting.originals.find(({ home }) => home.path === module.path) ?? sighting.originals[0]!;
      let verdict: Verdict | undefined;
      if (!sent.has(sighting)) verdict = isTable ? judgeKey(original, module, context) : undefined;
      else if (original.home.path === module.path)
        verdict = judgeOwnFile(sighting, original, module, originals, context);
      else verdict = judgeCopy(sighting, original, module, context);
      if (verdict) report(original, verdict);
    }
  }
  for (const {
    form,
    originals: [original],
  } of unexplained) {
    if (form === "text" && (!original!.ast.name || original!.home.owner === "client-preset")) continue;
    report(original!, {
      severity: "error",
      how: `${original!.home.file.name} came into it by a way that plugins do not see, as a copied script does`,
      remedy: `Import it as a module, or add gqlex to the build that makes that script. ${OR_TURN_OFF}`,
    });
  }
  return [...reports.values()];
}

/** client-preset's table has every document's source as a key. That is wrong only if gqlex has edited the call that looks it up. */
function judgeKey({ home }: Original, module: BundledModule, { project }: Context): Verdict | undefined {
  if (home.owner !== "runtime" || home.template?.form !== "call" || home.template.from) return undefined;
  return {
    severity: "error",
    how: `${nameOf(module, project)} looks it up by its text, and would give {} for the edited one`,
    remedy: "Import the function from client-preset's module, so that gqlex leaves this call to gqlex/preset.",
  };
}

function judgeOwnFile(
  sighting: Sighting,
  { home }: Original,
  { isRaw }: BundledModule,
  originals: Originals,
  { outputFor }: Context,
): Verdict | undefined {
  const { name } = home.file;
  if (isRaw) {
    const remedy = 'For the text after the plan, import it as a module, with the option output: "string".';
    return { severity: "warning", how: `${name} is imported as raw text`, remedy };
  }
  // gqlex leaves the text where it is a call of client-preset, or an unmarked string too.
  if (originals.findIn(outputFor(home)).has(sighting)) return undefined;
  return {
    severity: "error",
    how: `another plugin or loader took ${name}, or changed its templates before gqlex saw them`,
    remedy: "List gqlex first among the plugins, and remove any other loader for GraphQL.",
  };
}

/**
 * | The other file                                         | Is                                                |
 * | ------------------------------------------------------ | ------------------------------------------------- |
 * | Has a call of client-preset, or braces that only match | Right                                             |
 * | Has the text as data, as JSON does                     | Right                                             |
 * | Is installed, and may have its own definition          | A warning                                         |
 * | Is generated                                           | An error                                          |
 * | Is a build of the source's package                     | An error                                          |
 * | Is among the documents, with the text in a string      | A warning                                         |
 * | Is other source                                        | Warned of already, as not among the documents     |
 */
function judgeCopy(
  { form }: Sighting,
  { ast, home }: Original,
  module: BundledModule,
  { project, compilation }: Context,
): Verdict | undefined {
  const { path = "", code } = module;
  const name = nameOf(module, project);
  const isPreset = home.owner === "client-preset";
  const isDocument = form === "ast" || /\bTypedDocumentString\b/.test(code());
  const isData = !!path && !SCRIPT_FILE.test(path) && !GRAPHQL_FILE.test(path);
  const isBuilt = (): boolean => isBuiltIn(home.source.package ?? "", path, project);
  if (!isDocument && (isPreset || isData)) return undefined;
  // Any code but a build of its own package may have the same braces as an anonymous operation.
  if (!isDocument && !ast.name && !(path && !isInstalled(path) && isBuilt())) return undefined;
  if (isInstalled(path) && !isPreset) {
    const remedy = "If that package is built from this source, build it with gqlex.";
    return { severity: "warning", how: `the installed ${name} has the same definition`, remedy };
  }
  if (isDocument || isGeneratedFile(path, project)) {
    const change = isPreset
      ? USE_PRESET
      : `add documentTransforms: ["gqlex/transform"] to that output, or ${USE_PRESET}`;
    return {
      severity: "error",
      how: `${name} is generated, and gqlex leaves such files to their generator`,
      remedy: `In Code Generator, ${change}, and run it again. Any other tool that compiles documents needs gqlex before it.`,
    };
  }
  if (!path || isBuilt()) {
    const remedy = `Build that with gqlex too, or have the bundler resolve to the source. ${OR_TURN_OFF}`;
    return { severity: "error", how: `${name} was built from it without the plan`, remedy };
  }
  if (!project.setOf(path) && compilation.documentsIn(path).length === 0) return undefined;
  const remedy = "To cover it, put /* GraphQL */ before the string.";
  return { severity: "warning", how: `${name} has a copy that is not marked as GraphQL`, remedy };
}

function nameOf({ id, path }: BundledModule, { root }: Project): string {
  return path ? relativeName(root, path) : id.replace("\0", "");
}
