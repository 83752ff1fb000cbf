import type { Types } from "@graphql-codegen/plugin-helpers";
import type { FragmentDefinitionNode } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { describe, homeOf, positionOf } from "../../document/node.ts";
import { forCodegen, lent, type Rewritten } from "./rewrite-documents.ts";
import type { Hosted } from "./compile-output.ts";

export interface NearOperationConfig {
  readonly externalFragments?: { name: string; node: FragmentDefinitionNode }[];
}

/** near-operation-file runs a transform for each file, on one document of its own making that has no hash. */
export function isOneFile(documents: readonly Types.DocumentFile[]): boolean {
  return documents.length === 1 && Object.keys(documents[0]!).toSorted().join() === "document,location,rawSDL";
}

/**
 * near-operation-file has picked out the fragments of other files, and written their imports, before any transform
 * runs. Its plugins must see these fragments rewritten too, or their types would describe the source.
 */
export function serveNearOperationFile(
  rewritten: Rewritten,
  { compilation }: Hosted,
  { externalFragments }: NearOperationConfig,
): Types.DocumentFile[] {
  const own = rewritten.successions.flatMap(({ after }) => after);
  const outcome = own[0] && compilation.outcomes.find(({ gathered }) => gathered.members.has(homeOf(own[0]!)))!;
  const imported = new Set(own.flatMap((node) => [...outcome!.before(homeOf(node)).needed]));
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
  } else {
    for (const { before, after } of rewritten.successions) {
      if (before.kind === "FragmentDefinition" && after[0]?.changed)
        lend(before, forCodegen(after[0]) as FragmentDefinitionNode);
    }
  }
  return rewritten.documents;
}

/**
 * A transform that is listed by name alone gets no config, so the other files' plugins can only be reached through the
 * node that they share. All files of the preset are generated without a pause, and then the node is as it was.
 */
function lend(node: FragmentDefinitionNode, { selectionSet, directives }: FragmentDefinitionNode): void {
  if (!lent.has(node)) {
    const original = { ...node };
    lent.set(node, original);
    process.nextTick(() => {
      Object.assign(node, original);
      lent.delete(node);
    });
  }
  Object.assign(node, { selectionSet, directives });
}
