import type { Node } from "@babel/types";

/** What a name, or a dotted path from a name, was given: an expression, an import, or nothing that is known. */
export type Binding =
  | { readonly expression: Node; readonly scope: Scope }
  | { readonly specifier: string; readonly members: readonly string[] }
  | undefined;

const MAX_HOPS = 50;
const MAX_MEMBERS = 3;

/** The names of one block of a script: enough to follow `${Card.fragments.user}` to its template or its import. */
export class Scope {
  readonly #parent: Scope | undefined;
  readonly #bindings = new Map<string, Binding>();

  /** Names this block within its file. It starts with the name of each block around it. */
  readonly id: string;
  #children = 0;

  constructor(parent?: Scope) {
    this.#parent = parent;
    this.id = parent ? `${parent.id}${parent.#children++}/` : "";
  }

  bind(path: string, binding: Binding): void {
    this.#bindings.set(path, binding);
  }

  /** Notes `a.b = value`. A name that is assigned again is no longer known. */
  assign(target: Node, value: Node): void {
    const path = pathOf(target);
    if (!path) return;
    const owner = this.#ownerOf(path[0]!) ?? this;
    const key = path.join(".");
    owner.bind(key, owner.#bindings.has(key) ? undefined : { expression: value, scope: this });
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
        const prefix = `${binding.expression.name}.`;
        for (const key of binding.scope.#bindings.keys()) {
          if (key.startsWith(prefix)) paths.push([...path, ...key.slice(prefix.length).split(".")]);
        }
      }
      for (const name of names) paths.push([...path, name]);
    }
    return paths;
  }

  resolvePath(path: readonly string[], hops = 0): Binding {
    const owner = this.#ownerOf(path[0]!);
    if (!owner || hops > MAX_HOPS) return undefined;
    const length = path.findLastIndex((_, index) => owner.#bindings.has(path.slice(0, index + 1).join("."))) + 1;
    const binding = owner.#bindings.get(path.slice(0, length).join("."));
    if (!binding) return undefined;
    if ("specifier" in binding) return { ...binding, members: [...binding.members, ...path.slice(length)] };
    return binding.scope.resolve(binding.expression, path.slice(length), hops + 1);
  }

  #ownerOf(name: string): Scope | undefined {
    return this.#bindings.has(name) ? this : this.#parent && this.#parent.#ownerOf(name);
  }
}

/**
 * Binds the names that a declaration's pattern declares. Only a plain name and a destructured `require` get a known
 * value.
 */
export function declare(scope: Scope, pattern: Node, value?: Node | null): void {
  if (pattern.type === "Identifier") return scope.bind(pattern.name, value ? { expression: value, scope } : undefined);
  const specifier = value && requiredBy(value);
  if (pattern.type === "ObjectPattern") {
    for (const property of pattern.properties) {
      const name = property.type === "ObjectProperty" && keyName(property.key);
      if (specifier && name && property.value.type === "Identifier")
        scope.bind(property.value.name, { specifier, members: [name] });
      else declare(scope, property.type === "ObjectProperty" ? property.value : property);
    }
  } else if (pattern.type === "ArrayPattern") {
    for (const element of pattern.elements) if (element) declare(scope, element);
  } else if (pattern.type === "AssignmentPattern") declare(scope, pattern.left);
  else if (pattern.type === "RestElement") declare(scope, pattern.argument);
}

/** The members of an object literal, or the static ones of a class. */
function membersOf(node: Node): Map<string, Node> {
  const isClass = node.type === "ClassDeclaration" || node.type === "ClassExpression";
  const members = new Map<string, Node>();
  for (const part of node.type === "ObjectExpression" ? node.properties : isClass ? node.body.body : []) {
    if (part.type !== "ObjectProperty" && !(part.type === "ClassProperty" && part.static)) continue;
    const name = !part.computed && keyName(part.key);
    if (name && part.value) members.set(name, part.value);
  }
  return members;
}

export function unwrap(node: Node): Node {
  while (/^(TS(As|Satisfies|NonNull|Instantiation)|TypeCast)Expression$|^TSTypeAssertion$/.test(node.type)) {
    node = (node as { expression: Node }).expression;
  }
  return node;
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

function requiredBy(node: Node): string | undefined {
  const isRequire =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  return isRequire && node.arguments[0]?.type === "StringLiteral" ? node.arguments[0].value : undefined;
}
