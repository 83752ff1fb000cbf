import { print, type ASTNode } from "graphql";
import { GqlexError, messageOf } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import type { Editor } from "../document/editor.ts";
import { isInput } from "../document/inputs.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { ALL_TYPES, describe, forEachNode, type Ast, type NodeType, type SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";
import { Snippet } from "../document/snippet.ts";
import { matchOf, type Match } from "../path/match.ts";
import { nodesLike, typesOfSameKind, type Command } from "./command.ts";
import { removeInputs, replaceInputs } from "./input-edits.ts";
import { checkNewDefinitions } from "./names.ts";
import { remove } from "./remove.ts";
import { withOriginals } from "./returned-nodes.ts";

/**
 * Returns "keep" or nothing to keep the match, "delete" or null to remove it, or what takes its place: GraphQL text, a
 * graphql-js node or a list of nodes.
 */
export type CommandFunction = (
  match: Match,
) => "keep" | "delete" | (string & {}) | ASTNode | readonly ASTNode[] | null | void;

/** Runs a function of a TypeScript plan on each match, inner matches before those that hold them. */
export const runFunction: Command<NodeType, CommandFunction, CommandFunction> = {
  suits: ALL_TYPES,
  typesAfter: typesOfSameKind,
  apply(given, editor, decide) {
    const inputs = runOnInputs(given.filter(isInput), decide, editor);
    const matches = given.filter((match) => !isInput(match));
    const results = new Map<SyntaxNode, readonly SyntaxNode[]>();
    const isMatch = new Set(matches);
    const open: SyntaxNode[] = [];
    const closeUpTo = (holder: SyntaxNode | undefined): void => {
      while (open.at(-1) !== holder && open.length > 0) {
        const match = open.pop()!;
        if (!match.removed) results.set(match, runOn(match, decide, editor));
      }
    };
    for (const match of matches) {
      let holder = match.parent;
      while (holder && !isMatch.has(holder)) holder = holder.parent;
      closeUpTo(holder);
      open.push(match);
    }
    closeUpTo(undefined);
    return [...inputs, ...matches.flatMap((match) => results.get(match) ?? [])];
  },
};

/** What the function gives for a node, with its text: no parts to remove the node, and undefined to keep it. */
function ask(
  node: SyntaxNode,
  decide: CommandFunction,
  editor: Editor,
): { parts: readonly (string | ASTNode)[]; text: string } | undefined {
  const match = matchOf(node, editor.program, undefined, toAst);
  try {
    const result = decide(match);
    if (result === undefined || result === "keep" || result === match.node) return undefined;
    const parts = result === null || result === "delete" ? [] : [result].flat();
    return { parts, text: parts.map((part) => (typeof part === "string" ? part : print(part))).join("\n") };
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    const remedy = 'It must return "keep", "delete", GraphQL text or graphql-js nodes, and cannot be async.';
    return editor.refuse("plan", node, `The step's function failed on ${describe(node)}: ${messageOf(error)}`, remedy);
  }
}

/** Each edit makes its argument's whole value anew, so those at one depth are made at once. */
function runOnInputs(inputs: readonly SyntaxNode[], decide: CommandFunction, editor: Editor): SyntaxNode[] {
  const depthOf = (node: SyntaxNode): number => (isInput(node) ? depthOf(node.parent!) + 1 : 0);
  const byDepth = new Map<number, SyntaxNode[]>();
  for (const input of inputs) append(byDepth, depthOf(input), input);
  return [...byDepth]
    .toSorted(([a], [b]) => b - a)
    .flatMap(([, some]) => {
      const [kept, removed, texts] = [[] as SyntaxNode[], [] as SyntaxNode[], new Map<SyntaxNode, Snippet>()];
      for (const input of some.filter((one) => !one.removed)) {
        const answer = ask(input, decide, editor);
        if (!answer) kept.push(input);
        else if (answer.parts.length === 0) removed.push(input);
        else if (hasStandIn(answer.text)) refuseStandIn(input, editor);
        else texts.set(input, new Snippet(answer.text));
      }
      removeInputs(removed, editor);
      return [...kept, ...replaceInputs(texts, editor)];
    });
}

function runOn(node: SyntaxNode, decide: CommandFunction, editor: Editor): readonly SyntaxNode[] {
  const answer = ask(node, decide, editor);
  if (!answer) return [node];
  const { parts, text } = answer;
  if (parts.length === 0) {
    remove.apply([node], editor);
    return [];
  }
  if (node.type === "doc")
    editor.refuse("unsuited", node, "A function cannot replace a document.", "Select its definitions.");

  // Nodes are printed and parsed again, so that only well-formed GraphQL gets into the tree.
  const fresh = nodesLike(node, new Snippet(text), editor);
  const nodes = fresh.map((one, index) => {
    const part = fresh.length === parts.length && parts[index]!;
    return part && typeof part !== "string" ? withOriginals(one, part as Ast, node) : one;
  });
  for (const one of nodes) {
    forEachNode(one, (inner) => {
      if (!inner.source && hasStandIn(inner.name + (inner.value ? print(inner.value) : "")))
        refuseStandIn(node, editor);
    });
  }
  editor.replace(node, nodes);
  checkNewDefinitions(nodes, editor);
  return nodes;
}

function refuseStandIn(node: SyntaxNode, editor: Editor): never {
  const message = `The step's function returns a new node with an interpolation of ${describe(node)} in it.`;
  const remedy = isInput(node)
    ? "Edit it with rename or move, or by hand."
    : "Return the nodes that it got, or copies of them that keep their loc.";
  editor.refuse("interpolation", node, message, remedy);
}
