// A tool's output may hold a definition neither as its source has it nor as the plan makes it: it was made with an
// earlier plan or source, or got the plan twice.

import { dirname } from "node:path";
import type { DefinitionNode } from "graphql";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { toAst } from "../../document/ast.ts";
import { positionOf } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { minify } from "../../document/text/minify.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { Definition } from "../../project/definition.ts";
import { isInstalled, relativeName } from "../../project/files/paths.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import { AstCode } from "../ast-code.ts";
import type { Bundle } from "../bundle.ts";
import type { Context } from "./context.ts";
import { findCalls, type FoundCalls } from "./find-calls.ts";
import { findDefinitions, printOf, type FoundDefinition } from "./find-definitions.ts";
import type { Originals } from "./originals.ts";
import { isBuiltIn, isGeneratedFile } from "./outputs.ts";
import { withoutQuotations } from "./quotations.ts";

type Found = FoundDefinition | FoundCalls;

/** Reports each generated or built module that has another version of a definition that the plan changes. */
export function otherVersionsIn(
  { chunks, modules }: Bundle,
  originals: Originals,
  { project, compilation, hasManifest }: Context,
): Diagnostic[] {
  const results = comparableResultsOf(compilation);
  const findIn = (code: string): Found[] => [...findDefinitions(code, results), ...findCalls(code, results)];
  // A generator repeats a fragment in each document that needs it.
  const verdicts = new Map<string, boolean>();
  function isOther(found: Found): boolean {
    if (!verdicts.has(found.print)) {
      const isResult = results.get(found.name)!.some((result) => isSame(found, result));
      // One that is as its source has it is reported by `originalsIn`.
      verdicts.set(found.print, !isResult && (found.form === "calls" || !originals.sightingOf(found)));
    }
    return verdicts.get(found.print)!;
  }
  const isSource = (path: string): boolean => compilation.documentsIn(path).some(({ isOwn }) => isOwn);
  let inBundle: Set<string> | undefined;

  return modules.flatMap((module) => {
    if (results.size === 0 || module.isRaw || isInstalled(module.id)) return [];
    if (!SCRIPT_FILE.test(module.file) || isSource(module.file)) return [];
    const code = module.code();
    const held = findIn(code);
    const path = held.length > 0 && module.path;
    if (!path || isSource(path) || !held.some(isOther)) return [];

    inBundle ??= new Set(chunks.flatMap(findIn).map(({ print }) => print));
    const { package: home = "" } = project.files.homeOf(dirname(path));
    const isGenerated = isGeneratedFile(path, project);
    const [source] = findIn(withoutQuotations(code, path))
      .filter((found) => inBundle!.has(found.print) && isOther(found))
      .flatMap(({ name }) => results.get(name)!.filter(({ node }) => node.changed))
      // Another package may have its own definition of that name.
      .filter(({ home: { source: one } }) =>
        (one.package ?? "") === home
          ? isGenerated || isBuiltIn(home, path, project)
          : project.settings.outputs.has(path),
      );
    if (!source) return [];
    const message = `The plan changes "${source.name}", and the build has another version of it, from ${relativeName(project.root, path)}.`;
    const remedy = `${isGenerated ? "Generate" : "Build"} that file again from the source, with this plan and target. If it is meant, set checkBundle: false.`;
    return diagnostic(hasManifest ? "error" : "warning", "unapplied", message, { at: positionOf(source.node), remedy });
  });
}

/**
 * All results of each name that the plan changes. A name is left out if one of its definitions has an interpolation,
 * which compilers write in several ways.
 */
function comparableResultsOf({ definitions }: Compilation): Map<string, Definition[]> {
  const byName = new Map<string, Definition[]>();
  for (const one of definitions) if (one.node.name && !one.home.source.isPlanOutput) append(byName, one.node.name, one);
  for (const [name, all] of byName) {
    const isPlain = all.every(({ home }) => home.owner !== "compiler" && !home.source.interpolations);
    if (!isPlain || !all.some(({ node }) => node.changed)) byName.delete(name);
  }
  return byName;
}

function isSame({ form, print }: Found, { node }: Definition): boolean {
  const ast = toAst<DefinitionNode>(node);
  const text = minify(ast);
  // Printers write an escape, a description and a block string in several ways.
  if (/\\|^"|"""/.test(text)) return true;
  if (form === "calls") {
    const [own] = findCalls(new AstCode("$").document(node), new Set([node.name]));
    return !!own && wordsOf(own.print) === wordsOf(print);
  }
  return wordsOf(printOf(ast, form) ?? "") === wordsOf(print);
}

/** A generator may sort the selections, and add `__typename` after the plan. */
function wordsOf(print: string): string {
  return print
    .replace(/(?:Field Name )?__typename\b/g, "")
    .split(" ")
    .filter(Boolean)
    .toSorted()
    .join(" ");
}
