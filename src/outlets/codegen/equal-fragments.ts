import type { DefinitionNode } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { toAst } from "../../document/ast.ts";
import { describe, homeOf, positionOf, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { printDefinition } from "../../document/text/print.ts";
import { reachOf } from "../../document/usage.ts";
import type { Compilation } from "../../project/compilation.ts";

/**
 * Refuses a plan that makes identical fragments of one name differ. Code Generator keeps only one fragment for each
 * name, so all operations would get that one. With near-operation-file, it may be from any file.
 */
export function refuseDiverging(emitted: ReadonlySet<SyntaxNode>, compilation: Compilation): void {
  const needed = [...reachOf(emitted)].filter(({ type }) => type === "frag");
  const isNeeded = new Set(needed);
  for (const node of needed) {
    const other = equalsOf(node, compilation).find(
      (one) =>
        (isNeeded.has(one) || (!emitted.has(node) && homeOf(one).package === homeOf(node).package)) &&
        printDefinition(toAst(one)) !== printDefinition(toAst(node)),
    );
    if (!other) continue;
    const message = `The plan makes ${describe(node)} differ from its equal in ${homeOf(other).file.name}, and Code Generator holds only one.`;
    fail("shared-fragment", message, { at: positionOf(node), remedy: "Rename one of them, or edit both alike." });
  }
}

const fragmentsByName = new WeakMap<Compilation, Map<string, SyntaxNode[]>>();

/** The other fragments of its name that had the same text in the source. */
function equalsOf(fragment: SyntaxNode, compilation: Compilation): SyntaxNode[] {
  let byName = fragmentsByName.get(compilation);
  if (!byName) {
    fragmentsByName.set(compilation, (byName = new Map()));
    for (const { node } of compilation.fragments) append(byName, node.name, node);
  }
  const textOf = ({ origin }: SyntaxNode): string => printDefinition(origin as DefinitionNode);
  return (byName.get(fragment.name) ?? []).filter((one) => one !== fragment && textOf(one) === textOf(fragment));
}
