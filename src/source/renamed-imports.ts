import type { Node } from "@babel/types";
import { insertion, lineEndOf, type TextChange } from "../document/text/change.ts";
import { keyName, unwrap, type Scope } from "./scope.ts";
import type { ScriptSyntax } from "./script-syntax.ts";

/** For each definition of a `.graphql` module whose name changes, its new name, or nothing if it is gone. */
export type ExportChanges = ReadonlyMap<string, string | undefined>;

/** What the other exports for a definition have after its name. */
const EXPORT_SUFFIX = /(?:FragmentPaths|FragmentDoc|Paths)$/;

export interface FollowedRenames {
  readonly changes: TextChange[];
  /** The uses of an old name that could not follow. */
  readonly stale: { readonly name: string; readonly specifier: string; readonly offset: number }[];
}

/** Points a script at the new names of other modules' exports. Its own names and exports stay, so nothing else must follow. */
export function followRenamedExports(
  script: ScriptSyntax,
  changesIn: (specifier: string) => ExportChanges | undefined,
): FollowedRenames {
  const { text } = script.file;
  const result: FollowedRenames = { changes: [], stale: [] };
  const follow = (specifier: string | undefined, key: Node, end: number, spell: (name: string) => string): void => {
    const [name = "", changes] = [keyName(key), specifier === undefined ? undefined : changesIn(specifier)];
    const stem = [name, name.replace(EXPORT_SUFFIX, "")].find((one) => changes?.has(one));
    if (!stem) return;
    const renamed = changes!.get(stem);
    if (renamed) result.changes.push({ start: key.start!, end, text: spell(renamed + name.slice(stem.length)) });
    else result.stale.push({ name, specifier: specifier!, offset: key.start! });
  };
  const aliased = (alias: Node, joint: string) => (name: string) =>
    name === keyName(alias) ? name : name + joint + text.slice(alias.start!, alias.end!);

  const awaited = new Set<Node>();
  /** The specifier of the module that an expression is, or whose default export it is. */
  const moduleOf = (node: Node, scope: Scope): string | undefined => {
    const inner = unwrap(node);
    if (inner.type === "MemberExpression" && keyName(inner.property) === "default")
      return moduleOf(inner.object, scope);
    const found = scope.resolve(inner);
    if (found && "specifier" in found)
      return found.members.every((one) => one === "default") ? found.specifier : undefined;
    if (!found || !("expression" in found) || found.expression.type !== "AwaitExpression") return undefined;
    awaited.add(found.expression.argument);
    return importedBy(found.expression.argument);
  };
  /** For a module that is passed on whole. */
  const reportAll = (
    specifier: string | undefined,
    { start }: Node,
    isStale: (old: string, name?: string) => boolean,
  ): void => {
    const [name] = [...((specifier && changesIn(specifier)) || [])].find((change) => isStale(...change)) ?? [];
    if (name) result.stale.push({ name, specifier: specifier!, offset: start! });
  };

  for (const [node, scope] of script.nodes) {
    if (node.type === "ImportDeclaration") {
      for (const one of node.specifiers)
        if (one.type === "ImportSpecifier")
          follow(node.source.value, one.imported, one.end!, aliased(one.local, " as "));
    } else if (node.type === "ExportNamedDeclaration") {
      for (const one of node.specifiers) {
        if (one.type === "ExportNamespaceSpecifier") reportAll(node.source!.value, one, () => true);
        if (one.type === "ExportSpecifier")
          follow(node.source?.value, one.local, one.end!, aliased(one.exported, " as "));
      }
    } else if (node.type === "ExportAllDeclaration") {
      reportAll(node.source.value, node, (_, name) => !name);
      const names = [...(changesIn(node.source.value) ?? [])].filter(([, name]) => name);
      const list = names.map(([old, name]) => `${name} as ${old}`).join(", ");
      const statement = text.slice(node.start!, node.end!).replace("*", () => `{ ${list} }`);
      if (list) result.changes.push(insertion(node.end!, (lineEndOf(text) ?? "\n") + statement));
    } else if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") {
      const { object, property, computed } = node;
      if (!computed) follow(moduleOf(object, scope), property, property.end!, same);
      else if (property.type === "StringLiteral")
        follow(moduleOf(object, scope), property, property.end!, (name) => `"${name}"`);
    } else if (node.type === "VariableDeclarator" && node.id.type === "ObjectPattern" && node.init) {
      for (const one of node.id.properties)
        if (one.type === "ObjectProperty" && !one.computed)
          follow(moduleOf(node.init, scope), one.key, one.end!, aliased(one.value, ": "));
    } else if (node.type === "TSQualifiedName") follow(moduleOf(node.left, scope), node.right, node.right.end!, same);
    else if (node.type === "TSImportType" && node.qualifier)
      follow(keyName(node.argument), node.qualifier, node.qualifier.end!, same);
  }
  for (const [node] of script.nodes)
    if (!awaited.has(node)) reportAll(importedBy(node), node, (old) => new RegExp(`\\b${old}\\b`).test(text));

  for (const { specifier, bindings } of script.imports) {
    const wholes = bindings.filter(({ imported }) => imported === "*" || imported === "default");
    for (const [from, to] of wholes.length > 0 ? script.markup : []) {
      for (const { 1: object, 2: name, index } of text.slice(from, to).matchAll(/(?<![\w$.])([\w$]+)\.(\w+)/g)) {
        const start = from + index + object!.length + 1;
        const key = { type: "Identifier", name, start } as Node;
        if (wholes.some(({ local }) => local === object)) follow(specifier, key, start + name!.length, same);
      }
    }
  }
  return result;
}

function same(name: string): string {
  return name;
}

function importedBy(node: Node): string | undefined {
  const [first] = node.type === "CallExpression" && node.callee.type === "Import" ? node.arguments : [];
  return first?.type === "StringLiteral" ? first.value : undefined;
}
