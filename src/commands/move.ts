import { fieldsIn } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { withChildren } from "../document/detached-nodes.ts";
import { hasOwnHead, isMovable } from "../document/interpolated-nodes.ts";
import { cached } from "../document/maps.ts";
import {
  describe,
  hasType,
  isOperation,
  SELECTION_TYPES,
  siblingsOf,
  type NodeType,
  type SyntaxNode,
} from "../document/node.ts";
import { alwaysHolds } from "../document/schema-types.ts";
import { nodesFrom } from "../document/snippet.ts";
import { typingOf } from "../document/typing.ts";
import { rootsOf } from "../document/usage.ts";
import { defineCommand } from "./command.ts";
import { partOfHead } from "./heads.ts";
import { refuseLaterClashes } from "./key-clashes.ts";
import { moveInputs } from "./move-inputs.ts";
import { keepingOrderOfEffects } from "./mutation-order.ts";
import { route, type Container, type Route } from "./route.ts";

const INPUTS = ["arg", "infld"] as const;

/**
 * Takes the match, whole, below another place. A container that is there with no alias, arguments or directives is
 * joined, and a missing one is made where the first match stood. Refuses a clash, a container that is a variable, and
 * climbing out of a fragment, a list or a field that has arguments or directives.
 */
export const move = defineCommand({
  suits: ["fld", "infrag", "fragsprd", ...INPUTS],
  argument: route,
  typesAfter: (types): NodeType[] =>
    types.some((type) => !SELECTION_TYPES.includes(type)) ? [...new Set([...types, ...INPUTS])] : [...types],
  apply(matches, editor, way) {
    const selections = new Set(matches.filter((match) => hasType(SELECTION_TYPES, match)));
    const inputs = matches.filter((match) => !selections.has(match));
    refuseLaterClashes([...selections].flatMap(fieldsIn), editor);
    const joined: Joined = new Map();
    keepingOrderOfEffects([...selections], editor, () =>
      editor.batch(() => selections.forEach((one) => moveOne(one, way, selections, joined, editor))),
    );
    return [...moveInputs(inputs, way, editor), ...selections];
  },
});

/** For each node, the child that a container of the route has turned out to be. */
type Joined = Map<SyntaxNode, Map<Container, SyntaxNode>>;

function moveOne(
  match: SyntaxNode,
  { ups, downs }: Route,
  matches: ReadonlySet<SyntaxNode>,
  joined: Joined,
  editor: Editor,
): void {
  // Whether it can move depends on its next sibling.
  if (match.source?.interpolations) editor.settle(match.parent!);
  if (!isMovable(match, editor.program)) {
    const message = `Cannot move ${describe(match)}: an interpolation beside it may belong to it.`;
    editor.refuse("interpolation", match, message, "Move it by hand, and leave this place out of the path.");
  }
  let stood = match;
  for (let up = 0; up < ups; up++) stood = fieldToLeave(stood, match, editor);
  const start = stood.parent!;
  let holder = start;
  for (const container of downs) {
    const parent = holder;
    holder = cached(
      cached(joined, parent, () => new Map()),
      container,
      () => {
        editor.settle(parent);
        const existing = parent.selections!.find((one) => !matches.has(one) && canJoin(one, container, editor));
        return existing ?? newContainer(container, parent, parent === start ? stood : undefined, editor);
      },
    );
  }
  // Appending would reorder a mutation's effects.
  const staysInTurn = holder === start && rootsOf(start, editor.program).has("mutation");
  if (staysInTurn) editor.settle(start);
  const wasFirst = match.parent!.selections![0] === match;
  editor.reshape(
    { command: "move", match, moved: [match] },
    holder,
    staysInTurn ? (wasFirst ? stood : lastingSiblingAfter(stood, matches)) : undefined,
  );
}

/** The next selection that this command has not put there. */
function lastingSiblingAfter(node: SyntaxNode, matches: ReadonlySet<SyntaxNode>): SyntaxNode | undefined {
  const siblings = siblingsOf(node);
  return siblings.slice(siblings.indexOf(node) + 1).find((one) => !matches.has(one));
}

/** The field around `node`, if nothing that it or a fragment on the way says would be lost outside it. */
function fieldToLeave(node: SyntaxNode, match: SyntaxNode, editor: Editor): SyntaxNode {
  const holder = node.parent!;
  const refuse = (reason: string, remedy: string): never =>
    editor.refuse("unsuited", match, `Cannot move ${describe(match)} out of ${describe(holder)}${reason}.`, remedy);
  if (isOperation(holder)) refuse("", 'Write fewer "..", or leave this place out of the path.');
  if (holder.type === "frag")
    refuse(", whose spreads stand for all of it", "In earlier steps, inline its spreads and then remove it.");
  const part = partOfHead(holder);
  if (part && (holder.directives.length > 0 || holder.arguments.length > 0))
    refuse(`: ${part} would no longer apply`, "Move it by hand, and leave this place out of the path.");
  if (holder.type === "fld") return holder;
  if (!alwaysApplies(holder, editor))
    refuse(": its type condition would no longer apply", "If that always holds, unwrap it in an earlier step.");
  return fieldToLeave(holder, match, editor);
}

function alwaysApplies(fragment: SyntaxNode, { program }: Editor): boolean {
  const typing = typingOf(program);
  if (!fragment.name || !typing) return !fragment.name;
  return alwaysHolds(typing.typeOf(fragment), typing.typeOf(fragment.parent!));
}

function canJoin(node: SyntaxNode, { name, isCondition }: Container, { program }: Editor): boolean {
  const isPlain = !!node.selections && !partOfHead(node) && hasOwnHead(node, program);
  return node.name === name && node.type === (isCondition ? "infrag" : "fld") && isPlain;
}

function newContainer(
  { name, isCondition }: Container,
  holder: SyntaxNode,
  after: SyntaxNode | undefined,
  editor: Editor,
): SyntaxNode {
  const [node] = nodesFrom("selections", `${isCondition ? "... on " : ""}${name} { __typename }`) as [SyntaxNode];
  editor.insert(holder, [withChildren(node, "selections", [])], after && siblingsOf(after).indexOf(after) + 1);
  return node;
}
