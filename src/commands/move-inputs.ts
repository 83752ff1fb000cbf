// `move` for arguments and input fields. A field's arguments are treated as the fields of one more object.

import { isRequiredArgument, type GraphQLArgument, type ObjectFieldNode, type ObjectValueNode } from "graphql";
import { derive, nameNode, originOf, toAst } from "../document/ast.ts";
import { isDeclaration } from "../document/declarations.ts";
import { argumentFrom } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import { forEachInput, mapItems, rootOfInput, valueHeldBy, withFields, withValue } from "../document/inputs.ts";
import { describe, type SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";
import { schemaMemberOf } from "../document/schema-types.ts";
import { editValues, refuseValue } from "./input-edits.ts";
import { followMovedValues } from "./listed-arguments.ts";
import type { Route } from "./route.ts";

type Fields = readonly ObjectFieldNode[];

/** Returns the matches at their new places. */
export function moveInputs(matches: readonly SyntaxNode[], route: Route, editor: Editor): SyntaxNode[] {
  const byStart = new Map<SyntaxNode, SyntaxNode[]>();
  for (const match of matches) append(byStart, startFor(match, route, editor), match);
  const moves = new Map([...byStart].map(([start, some]) => [start, new Move(start, some, route, editor)]));
  const starts = [...moves.keys()];
  editValues(
    starts.filter(valueHeldBy),
    (value, start) =>
      mapItems(value, (item) =>
        item.kind === "ObjectValue" ? withFields(item, moves.get(start)!.rearrange(item.fields)) : item,
      ),
    editor,
  );
  for (const start of starts.filter((one) => !valueHeldBy(one))) moves.get(start)!.rearrangeArguments();

  const owners = new Set(matches.map(rootOfInput).map((root) => (root.type === "var" ? root : root.parent!)));
  const made = new Set([...moves.values()].flatMap(({ containers }) => containers));
  const moved = new Set(matches.map(({ origin }) => originOf(origin)));
  const results = [...owners].flatMap((owner) => [...nodesBelow(owner)]);
  for (const [origin, node] of results) if (made.has(origin)) warnOfLostDefault(node, editor);
  return results.flatMap(([origin, node]) => (moved.has(origin) ? node : []));
}

/** The node that the route starts down from, once it has climbed. */
function startFor(match: SyntaxNode, { ups, downs }: Route, editor: Editor): SyntaxNode {
  const refuse = (reason: string): never =>
    editor.refuse("unsuited", match, `Cannot move ${describe(match)}${reason}.`, "Leave this place out of the path.");
  if (downs.some(({ isCondition }) => isCondition)) refuse(" below a type condition");
  if (match.type === "arg" && isDeclaration(match)) refuse(", which declares a variable");
  let start = match.parent!;
  for (let up = 0; up < ups; up++, start = start.parent!) {
    if (start.type !== "arg" && start.type !== "infld") refuse(` out of ${describe(start)}`);
    if (start.value!.kind === "ListValue") refuse(` out of the list in ${describe(start)}`);
  }
  return start;
}

/** The arguments and inputs below a node, by the graphql-js nodes that they were first made from. */
function nodesBelow(holder: SyntaxNode): Map<object, SyntaxNode> {
  const nodes = new Map<object, SyntaxNode>();
  const add = (node: SyntaxNode): void => void nodes.set(originOf(node.origin), node);
  holder.arguments.forEach(add);
  for (const root of [holder, ...holder.arguments]) forEachInput(root, add);
  return nodes;
}

/** Moves the matches whose routes start at one node. */
class Move {
  /** The containers that it has made. */
  readonly containers: object[] = [];
  readonly #start: SyntaxNode;
  readonly #matches: ReadonlySet<SyntaxNode | undefined>;
  readonly #nodes: ReadonlyMap<object, SyntaxNode>;
  readonly #route: Route;
  readonly #editor: Editor;

  constructor(start: SyntaxNode, matches: readonly SyntaxNode[], route: Route, editor: Editor) {
    this.#start = start;
    this.#matches = new Set(matches);
    this.#nodes = nodesBelow(start);
    this.#route = route;
    this.#editor = editor;
  }

  /** The fields of one object after the move. They stay as they are if a container is in a constant. */
  rearrange(fields: Fields): Fields {
    const moved: ObjectFieldNode[] = [];
    const rest: ObjectFieldNode[] = [];
    let stood: number | undefined;
    for (const field of fields) {
      rest.push(...this.#without(field, this.#route.ups, moved));
      if (moved.length > 0) stood ??= rest.length;
    }
    const result = stood === undefined ? undefined : this.#with(rest, 0, moved, stood);
    for (const field of result ? moved : []) this.#editor.willMove(this.#nodeOf(field)!);
    return result ?? fields;
  }

  rearrangeArguments(): void {
    const editor = this.#editor;
    const old = this.#start.arguments;
    const fields = this.rearrange(old.map((argument) => toAst<ObjectFieldNode>(argument)));
    const kept = new Set(fields.map((field) => this.#nodeOf(field)));
    const gone = old.filter((argument) => !kept.has(argument));
    const moves = [...this.#matches].map((match) => ({
      from: rootOfInput(match!).name,
      to: this.#route.downs[0]?.name ?? match!.name,
    }));
    const isMoved = fields.length !== old.length || fields.some((field, index) => field !== toAst(old[index]!));
    const added = fields.map((field) => {
      const node = this.#nodeOf(field);
      if (!node || !old.includes(node)) return argumentFrom(field, node?.source);
      if (node.value !== field.value) editor.setValue(node, field.value);
      return undefined;
    });
    // The comments of an emptied argument follow what it held.
    const heir = added.find(Boolean);
    for (const argument of gone) {
      if (heir && !this.#matches.has(argument)) editor.merge(argument, heir);
      else editor.remove(argument);
    }
    added.forEach((argument, index) => argument && editor.insert(this.#start, [argument], index));
    if (isMoved) followMovedValues(this.#start, moves, editor);
  }

  #nodeOf(field: ObjectFieldNode): SyntaxNode | undefined {
    return this.#nodes.get(originOf(field));
  }

  /** Takes the matches at this depth out of the field, into `moved`. An object that this empties goes, if it may. */
  #without(field: ObjectFieldNode, depth: number, moved: ObjectFieldNode[]): Fields {
    const node = this.#nodeOf(field);
    if (depth === 0 && this.#matches.has(node)) {
      moved.push(field);
      return [];
    }
    if (depth === 0 || field.value.kind !== "ObjectValue") return [field];
    const value = withFields(
      field.value,
      field.value.fields.flatMap((inner) => this.#without(inner, depth - 1, moved)),
    );
    const { schema } = this.#editor.program;
    const member = schema && node && (schemaMemberOf(node, schema) as GraphQLArgument | undefined);
    const isNeeded = member && (isRequiredArgument(member) || hasDefaultFields(member));
    const isSpare = value !== field.value && value.fields.length === 0 && !isNeeded;
    return isSpare ? [] : [withValue(field, value)];
  }

  /** Puts `moved` below the route's containers from this one on. A missing one is made at `index`. */
  #with(fields: Fields, level: number, moved: Fields, index = fields.length): Fields | undefined {
    const name = this.#route.downs[level]?.name;
    if (name === undefined) {
      const names = new Set(fields.map((field) => field.name.value));
      const clashing = moved.find((field) => names.size === names.add(field.name.value).size);
      if (clashing) this.#refuseClash(this.#nodeOf(clashing)!);
      return [...fields, ...moved.map((field) => derive(field, { kind: "ObjectField" } as Partial<ObjectFieldNode>))];
    }
    const existing = fields.find((field) => field.name.value === name);
    const node = existing && this.#nodeOf(existing);
    if (existing && existing.value.kind !== "ObjectValue")
      refuseValue(
        `move "${moved[0]!.name.value}" into`,
        node ?? this.#start,
        existing.value,
        "an object",
        this.#editor,
      );
    if (node && !this.#editor.covers(node, "value")) return undefined;
    const object = (existing?.value ?? { kind: "ObjectValue", fields: [] }) as ObjectValueNode;
    const inner = this.#with(object.fields, level + 1, moved);
    if (!inner) return undefined;
    const value = withFields(object, inner);
    if (existing) return fields.with(fields.indexOf(existing), withValue(existing, value));
    const container = { kind: "ObjectField", name: nameNode(name), value } as ObjectFieldNode;
    this.containers.push(container);
    return fields.toSpliced(index, 0, container);
  }

  #refuseClash(match: SyntaxNode): never {
    const message = `Cannot move ${describe(match)}: its new place has a "${match.name}" already.`;
    this.#editor.refuse("name-taken", match, message, "Remove one of the two in an earlier step, or narrow the path.");
  }
}

/** The server used its default while the container was not given, and now gets the container in its place. */
function warnOfLostDefault(container: SyntaxNode, editor: Editor): void {
  const { schema } = editor.program;
  const member = schema && (schemaMemberOf(container, schema) as GraphQLArgument | undefined);
  if (!member || !hasDefaultFields(member)) return;
  const message = `The schema has a default for ${describe(container)}, which no longer applies here.`;
  editor.warn("meaning", container, message, "Add the default's fields with addChild, if they are needed.");
}

/** Whether leaving the member out differs from giving it an empty object. */
function hasDefaultFields({ astNode, defaultValue }: GraphQLArgument): boolean {
  const written = astNode?.defaultValue;
  return written
    ? written.kind === "ObjectValue" && written.fields.length > 0
    : Object.keys(defaultValue ?? {}).length > 0;
}
