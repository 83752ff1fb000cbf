import type { Types } from "@graphql-codegen/plugin-helpers";
import type { FragmentDefinitionNode } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { describe, positionOf } from "../../document/node.ts";
import { codegenMajor } from "./load-peer.ts";
import { forCodegen, type Rewritten } from "./rewrite-documents.ts";
import { overrideForThisTick } from "./workarounds.ts";

export interface NearOperationConfig {
  readonly externalFragments?: { name: string; node: FragmentDefinitionNode }[];
}

/**
 * near-operation-file has picked out the fragments of other files, and written their imports, before any transform
 * runs. Its plugins must see these fragments rewritten too, or their types would describe the source.
 */
export function serveNearOperationFile(
  rewritten: Rewritten,
  { externalFragments }: NearOperationConfig,
): Types.DocumentFile[] {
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

  if (externalFragments) {
    for (const [index, external] of externalFragments.entries()) {
      const fragment = rewritten.lacking.find(({ name }) => name === external.name);
      if (fragment) externalFragments[index] = { ...external, node: forCodegen(fragment) as FragmentDefinitionNode };
    }
  } else if ((codegenMajor() ?? 7) < 7) {
    // These versions generate all outputs within the same tick, so an override would reach the other outputs too.
    const changed = rewritten.lacking.find((fragment) => fragment.changed);
    if (changed) {
      const message = `The plan changes ${describe(changed)}, which another file needs. Before Code Generator 7, a transform that is listed by name alone cannot pass that on.`;
      fail("setup", message, {
        at: positionOf(changed),
        remedy: 'Write documentTransforms: [{ "gqlex/transform": {} }].',
      });
    }
  } else {
    for (const { before, after } of rewritten.successions) {
      if (before.kind === "FragmentDefinition" && after[0]?.changed)
        overrideForThisTick(before, forCodegen(after[0]) as FragmentDefinitionNode);
    }
  }
  return rewritten.documents;
}
