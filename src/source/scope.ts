import type { Node } from "@babel/types";
import { append } from "../document/program.ts";

/** What a name, or a dotted path from a name, was given: an expression, an import, a global, or nothing that is known. */
export type Binding =
  /** Only a name from a destructuring has `members`, and resolving follows them. */
  | { readonly expression: Node; readonly scope: Scope; readonly members?: readonly string[] }
  | { readonly global: string }
  | { readonly specifier: string; readonly members: readonly string[] }
  | undefined;

const NO_BINDINGS = new Map<string, Exclude<Binding, { global: string }>>();
const MAX_HOPS = 50;
const MAX_MEMBERS = 3;

/** The names of one block of a script: enough to follow `${Card.fragments.user}` to its template or its import. */
export class Scope {
  readonly #parent: Scope | undefined;
  /** Most blocks declare nothing, and a script may have a hundred thousand. */
  #bindings = NO_BINDINGS;

  /** Names this block within its file. It starts with the name of each block around it. */
  readonly id: string;
  #children = 0;
  #localNames: Set<string> | undefined;
  /** For each name, the rest of each bound path that begins with it. */
  #assignedMembers: Map<string, string[]> | undefined;
  #reassigned: Set<string> | undefined;
  /** Names whose declarations and assignments may not all be known. The blocks of a script share one set. */
  readonly unsure: Set<string>;
  /** The function or the script that a `var` here belongs to. */
  readonly varScope: Scope;

  constructor(parent?: Scope, isFunction = false) {
    this.varScope = parent && !isFunction ? parent.varScope : this;
    this.#parent = parent;
    this.unsure = parent?.unsure ?? new Set();
    this.id = parent ? `${parent.id}${parent.#children++}/` : "";
  }

  /** The names that this block and those around it declare, less the outermost. */
  get localNames(): ReadonlySet<string> {
    if (this.#parent && this.#bindings.size === 0) return this.#parent.localNames;
    return (this.#localNames ??= new Set(this.#parent ? [...this.#parent.localNames, ...this.#bindings.keys()] : []));
  }

  bind(path: string, binding: Exclude<Binding, { global: string }>): void {
    if (this.#bindings === NO_BINDINGS) this.#bindings = new Map();
    const dot = path.indexOf(".");
    if (dot > 0 && !this.#bindings.has(path))
      append((this.#assignedMembers ??= new Map()), path.slice(0, dot), path.slice(dot + 1));
    this.#bindings.set(path, binding);
  }

  /**
   * Notes an assignment, once all names are declared. Its target is known only if it had no value before, and a
   * statement of its own block gives it this one, as in `Card.fragments = {…}`.
   */
  assign(target: Node, value?: Node): void {
    let path = pathOf(target);
    for (let part = target; !path && "object" in part; value = undefined) path = pathOf((part = part.object));
    const owner = path && this.#ownerOf(path[0]!);
    if (!path || !owner) return;
    const key = path.join(".");
    const isFirst = owner === this && !owner.#bindings.has(key) && !this.resolvePath(path);
    const old = !isFirst && "object" in target && this.resolve(target.object);
    // The object may have another name too.
    if (old && "expression" in old) membersOf(old.expression).delete(path.at(-1)!);
    (owner.#reassigned ??= new Set()).add(key);
    owner.bind(key, value && isFirst ? { expression: value, scope: this } : undefined);
  }

  /** The id of the block that declares this name here. A global counts as one of the outermost. */
  blockOf(name: string): string {
    return this.#ownerOf(name)?.id ?? "";
  }

  isReassigned(name: string): boolean {
    const owner = this.#ownerOf(name);
    return this.unsure.has(name) || (!!owner && !!owner.#reassigned?.has(name));
  }

  /** Notes that code may change an object literal. Its strings and numbers are then no constants, under any name. */
  letChange(node: Node): void {
    const found = this.resolve(node);
    const objects = found && "expression" in found ? [found.expression] : [];
    for (const object of objects) {
      const members = object.type === "ObjectExpression" ? membersOf(object) : new Map<string, Node>();
      for (const [name, value] of members) {
        if (unwrap(value).type === "ObjectExpression") objects.push(unwrap(value));
        else if (!mayBeDocument(value)) members.delete(name);
      }
    }
  }

  /** Follows names, members and object literals from `node`, and then `members` of what it finds. */
  resolve(node: Node, members: readonly string[] = [], hops = 0): Binding {
    const expression = unwrap(node);
    const path = pathOf(expression);
    if (path) return this.resolvePath([...path, ...members], hops);
    const required = requiredBy(expression);
    if (required) return { specifier: required, members };
    if (members.length === 0) return { expression, scope: this };
    const member = membersOf(expression).get(members[0]!);
    return member && this.resolve(member, members.slice(1), hops + 1);
  }

  /** This scope's names, and the paths to their members as far as the file shows them. */
  paths(): string[][] {
    const paths = [...this.#bindings.keys()].map((name) => [name]);
    for (const path of paths) {
      if (path.length > MAX_MEMBERS) continue;
      const resolved = this.resolvePath(path);
      const names = resolved && "expression" in resolved ? [...membersOf(resolved.expression).keys()] : [];
      const binding = path.length === 1 ? this.#bindings.get(path[0]!) : undefined;
      if (binding && "expression" in binding && binding.expression.type === "Identifier") {
        const assigned = binding.scope.#assignedMembers?.get(binding.expression.name) ?? [];
        for (const members of assigned) paths.push([...path, ...members.split(".")]);
      }
      for (const name of names) paths.push([...path, name]);
    }
    return paths;
  }

  resolvePath(path: readonly string[], hops = 0): Binding {
    const owner = this.#ownerOf(path[0]!);
    if (!owner) return { global: path.join(".") };
    if (hops > MAX_HOPS) return undefined;
    const length = path.findLastIndex((_, index) => owner.#bindings.has(path.slice(0, index + 1).join("."))) + 1;
    const binding = owner.#bindings.get(path.slice(0, length).join("."));
    if (!binding) return undefined;
    if ("specifier" in binding) return { ...binding, members: [...binding.members, ...path.slice(length)] };
    const found = binding.scope.resolve(
      binding.expression,
      [...(binding.members ?? []), ...path.slice(length)],
      hops + 1,
    );
    return found && "expression" in found && path.some((name) => this.unsure.has(name)) ? undefined : found;
  }

  #ownerOf(name: string): Scope | undefined {
    return this.#bindings.has(name) ? this : this.#parent && this.#parent.#ownerOf(name);
  }
}

/** Binds the names that a declaration's pattern declares. Those with a default or in an array get no known value. */
export function declare(scope: Scope, pattern: Node, value?: Node | null): void {
  for (const [target, members] of targetsOf(pattern)) {
    if (target.type === "Identifier")
      scope.bind(target.name, value && members ? { expression: value, scope, members } : undefined);
  }
}

/** What a pattern assigns to, each with the members of the value that it gets if those are plain. */
export function* targetsOf(pattern: Node, members: string[] | null = []): Generator<[Node, string[] | null]> {
  if (pattern.type === "ObjectPattern") {
    for (const property of pattern.properties) {
      const name = property.type === "ObjectProperty" && !property.computed && keyName(property.key);
      yield* targetsOf(
        property.type === "ObjectProperty" ? property.value : property,
        name && members ? [...members, name] : null,
      );
    }
  } else if (pattern.type === "ArrayPattern") {
    for (const element of pattern.elements) if (element) yield* targetsOf(element, null);
  } else if (pattern.type === "AssignmentPattern") yield* targetsOf(pattern.left, null);
  else if (pattern.type === "RestElement") yield* targetsOf(pattern.argument, null);
  else if (pattern.type === "TSParameterProperty") yield* targetsOf(pattern.parameter, null);
  else yield [pattern, members];
}

const knownMembers = new WeakMap<Node, Map<string, Node>>();

/** The members of an object literal or an enum, or the static ones of a class. */
export function membersOf(node: Node): Map<string, Node> {
  let members = knownMembers.get(node);
  if (members) return members;
  knownMembers.set(node, (members = new Map()));
  if (node.type === "TSEnumDeclaration")
    for (const { id, initializer } of node.members) if (initializer) members.set(keyName(id)!, initializer);
  const isClass = node.type === "ClassDeclaration" || node.type === "ClassExpression";
  for (const part of node.type === "ObjectExpression" ? node.properties : isClass ? node.body.body : []) {
    // A spread may override the settings before it. Beside templates, it only adds more of them.
    if (part.type === "SpreadElement")
      for (const [name, value] of members) if (!mayBeDocument(value)) members.delete(name);
    if (part.type !== "ObjectProperty" && !(part.type === "ClassProperty" && part.static)) continue;
    const name = !part.computed && keyName(part.key);
    if (name && part.value) members.set(name, part.value);
  }
  return members;
}

/** Looks through type assertions and `Object.freeze`. */
export function unwrap(node: Node): Node {
  while (/^(TS(As|Satisfies|NonNull|Instantiation)|TypeCast)Expression$|^TSTypeAssertion$/.test(node.type)) {
    node = (node as { expression: Node }).expression;
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || !node.arguments[0]) return node;
  const { object, property } = node.callee;
  return keyName(object) === "Object" && keyName(property) === "freeze" ? unwrap(node.arguments[0]) : node;
}

export function mayBeDocument(value: Node): boolean {
  return /^(TaggedTemplate|Call)Expression$/.test(unwrap(value).type);
}

/** The names in `a.b["c"]`. */
export function pathOf(node: Node): string[] | undefined {
  const expression = unwrap(node);
  if (expression.type === "Identifier") return [expression.name];
  if (expression.type !== "MemberExpression" && expression.type !== "OptionalMemberExpression") return undefined;
  const name =
    expression.computed && expression.property.type !== "StringLiteral" ? undefined : keyName(expression.property);
  const object = pathOf(expression.object);
  return name && object ? [...object, name] : undefined;
}

export function keyName(key: Node): string | undefined {
  return key.type === "Identifier" ? key.name : key.type === "StringLiteral" ? key.value : undefined;
}

export function requiredBy(node: Node): string | undefined {
  const isRequire =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  return isRequire && node.arguments[0]?.type === "StringLiteral" ? node.arguments[0].value : undefined;
}
