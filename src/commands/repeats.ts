// Which siblings say the same, so that `merge` and `dedupe` may join them.

import { print } from "graphql";
import { toAst } from "../document/ast.ts";
import { argumentsKey, valueKey } from "../document/conflicts.ts";
import { hasOwnHead } from "../document/interpolated-nodes.ts";
import { Meanings } from "../document/meaning.ts";
import { keyOf, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { rootsOf, type KnownRoots } from "../document/usage.ts";

/**
 * Each of the siblings that differs from an earlier one only in its selections, with the first such one. Inline
 * fragments at a mutation's root do not count, since joining them would reorder its fields. Nor does a node with an
 * interpolation outside its braces.
 */
export function repeatsAmong(siblings: readonly SyntaxNode[], program: Program): Map<SyntaxNode, SyntaxNode> {
  const repeats = new Map<SyntaxNode, SyntaxNode>();
  const firsts = new Map<string, SyntaxNode>();
  const roots: KnownRoots = new Map();
  let meanings: Meanings | undefined;
  for (const node of siblings) {
    if (!hasOwnHead(node, program) || (node.type === "infrag" && rootsOf(node.parent!, program, roots).has("mutation")))
      continue;
    const identity = identityOf(node);
    const first = firsts.get(identity);
    // Inlining can bring together spreads of one name that lead to different fragments.
    if (
      first &&
      (meanings ??= new Meanings()).areEqual([...meanings.distinct(first.targets), ...meanings.distinct(node.targets)])
    )
      repeats.set(node, first);
    else firsts.set(identity, node);
  }
  return repeats;
}

function identityOf(node: SyntaxNode): string {
  if (node.type === "var") return print(toAst(node));
  if (node.type === "arg") return `${node.name}:${valueKey(node.value!)}`;
  const directives = node.directives.map((directive) => `@${directive.name}(${argumentsKey(directive)})`);
  return `${node.type} ${keyOf(node)}:${node.name}(${argumentsKey(node)})${directives.join("")}`;
}
