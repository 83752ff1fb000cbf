import type { FragmentDefinitionNode } from "graphql";
import { diagnostic, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { describe, homeOf, positionOf, type SyntaxNode } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import type { CompiledOutput } from "./compile-output.ts";
import type { ConfiguredOutput } from "./configuration.ts";
import { codegenMajor } from "./load-peer.ts";
import { forCodegen, type Rewritten } from "./rewrite-documents.ts";
import { SourceFinder } from "./source-finder.ts";
import { overrideForThisTick } from "./workarounds.ts";

interface ExternalFragment {
  readonly name: string;
  readonly onType: string;
  readonly node: FragmentDefinitionNode;
}

export interface NearOperationConfig {
  readonly externalFragments?: ExternalFragment[];
}

const WRITE_CONFIG = 'Write documentTransforms: [{ "gqlex/transform": {} }].';

/**
 * near-operation-file has picked out the fragments of other documents, and written their imports, before any transform
 * runs. Its plugins must see these fragments rewritten too, or their types would describe the source. Returns warnings.
 */
export function serveNearOperationFile(
  rewritten: Rewritten,
  output: CompiledOutput,
  { externalFragments }: NearOperationConfig,
  outputs: () => readonly ConfiguredOutput[],
): Diagnostic[] {
  const homes = rewritten.successions.filter(({ after }) => after.length > 0).map(({ home }) => home);
  const imported = new Set(homes.flatMap(({ originallyNeeded }) => [...originallyNeeded]));
  const unknown = rewritten.lacking.find(({ name }) => !imported.has(name));
  if (unknown) {
    fail(
      "setup",
      `The plan makes another file need ${describe(unknown)}, which near-operation-file has not imported under that name.`,
      {
        at: positionOf(unknown),
        remedy: "Make this edit in the source with gqlex apply --write, or generate one file.",
      },
    );
  }
  if (!externalFragments) return overrideSharedNodes(rewritten, outputs);

  // The transform's config is a shallow copy, so the plugins share this list.
  const planned = externalFragments.flatMap((external) => rewriteExternal(external, rewritten, output));
  externalFragments.splice(0, externalFragments.length, ...planned);
  return [];
}

/** Nothing if the plan drops or renames it. An operation outside the plan's documents may spread it too. */
function rewriteExternal(
  external: ExternalFragment,
  { emitted, lacking }: Rewritten,
  output: CompiledOutput,
): ExternalFragment[] {
  const hasItsName = ({ type, name }: SyntaxNode): boolean => type === "frag" && name === external.name;
  let fragment = [...lacking, ...emitted].find(hasItsName);
  if (!fragment) {
    const source = new SourceFinder(output).find(external.node, {});
    if (!source) return [external];
    fragment = source.home.successorsOf(source.origin).find(hasItsName);
  }
  const node = fragment && (forCodegen(fragment) as FragmentDefinitionNode);
  return node ? [{ ...external, node, onType: node.typeCondition.name.value }] : [];
}

/** For a transform that gets no config. Each fragment is overridden when its own file is transformed. */
function overrideSharedNodes({ successions }: Rewritten, outputs: () => readonly ConfiguredOutput[]): Diagnostic[] {
  const foreign = successions.flatMap(({ after, home }) =>
    closureOf(after)
      .filter((node) => node.changed && homeOf(node) !== home.source)
      .map((node) => ({ node, home: home.homeOf(node) })),
  );
  // These versions generate all outputs within the same tick, so an override would reach the other outputs too.
  const isOld = (codegenMajor() ?? 7) < 7;
  const warnings: Diagnostic[] = [];
  for (const { node, home } of foreign) {
    const opening = `The plan changes ${describe(node)}, which another file needs.`;
    const details = { at: positionOf(node), remedy: WRITE_CONFIG };
    const limit = "a transform that is listed by name alone";
    if (isOld) fail("setup", `${opening} Before Code Generator 7, ${limit} cannot pass that on.`, details);
    const presets = outputs().filter(({ hasPreset }) => hasPreset);
    if (!home.isOwn || (presets.length > 0 && !presets.some(({ documents }) => documents.has(home.path))))
      fail("setup", `${opening} For externalDocuments, ${limit} cannot pass that on.`, details);
    if (warnings.length === 0 && presets.some(({ hasOtherTransforms }) => hasOtherTransforms)) {
      const message = `If another transform waits for input or output, ${limit} cannot pass on the fragments that the plan changes.`;
      warnings.push(diagnostic("warning", "setup", message, { remedy: WRITE_CONFIG }));
    }
  }
  for (const { before, after } of isOld ? [] : successions) {
    if (before.kind === "FragmentDefinition" && after[0] && (after[0].changed || !after[0].source))
      overrideForThisTick(before, forCodegen(after[0]) as FragmentDefinitionNode);
  }
  return warnings;
}
