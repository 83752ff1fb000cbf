import type { Node } from "@babel/types";
import { insertion, lineEndOf, type TextChange } from "../document/text/change.ts";
import { keyName, requiredBy, unwrap } from "./scope.ts";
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

  const wholeModules = new Map(
    script.imports.flatMap(({ specifier, bindings }) =>
      bindings.flatMap(({ local, imported }) =>
        imported === "*" || imported === "default" ? [[local, specifier]] : [],
      ),
    ),
  );
  const awaited = new Set<Node>();
  const moduleOf = (wrapped: Node): string | undefined => {
    const node = unwrap(wrapped);
    if (node.type === "Identifier") return wholeModules.get(node.name);
    if (node.type === "MemberExpression" && keyName(node.property) === "default") return moduleOf(node.object);
    if (node.type !== "AwaitExpression") return requiredBy(node);
    awaited.add(node.argument);
    return importedBy(node.argument);
  };

  for (const node of script.nodes()) {
    if (node.type === "ImportDeclaration") {
      for (const one of node.specifiers)
        if (one.type === "ImportSpecifier")
          follow(node.source.value, one.imported, one.end!, aliased(one.local, " as "));
    } else if (node.type === "ExportNamedDeclaration") {
      for (const one of node.specifiers)
        if (one.type === "ExportSpecifier")
          follow(node.source?.value, one.local, one.end!, aliased(one.exported, " as "));
    } else if (node.type === "ExportAllDeclaration") {
      const names = [...(changesIn(node.source.value) ?? [])].filter(([, name]) => name);
      const list = names.map(([old, name]) => `${name} as ${old}`).join(", ");
      const statement = text.slice(node.start!, node.end!).replace("*", () => `{ ${list} }`);
      if (list) result.changes.push(insertion(node.end!, (lineEndOf(text) ?? "\n") + statement));
    } else if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") {
      const { object, property, computed } = node;
      if (!computed) follow(moduleOf(object), property, property.end!, (name) => name);
      else if (property.type === "StringLiteral")
        follow(moduleOf(object), property, property.end!, (name) => `"${name}"`);
    } else if (node.type === "VariableDeclarator" && node.id.type === "ObjectPattern" && node.init) {
      for (const one of node.id.properties)
        if (one.type === "ObjectProperty" && !one.computed)
          follow(moduleOf(node.init), one.key, one.end!, aliased(one.value, ": "));
    } else if (!awaited.has(node)) {
      const specifier = importedBy(node);
      const name =
        specifier && [...(changesIn(specifier)?.keys() ?? [])].find((old) => new RegExp(`\\b${old}\\b`).test(text));
      if (name) result.stale.push({ name, specifier, offset: node.start! });
    }
  }
  return result;
}

function importedBy(node: Node): string | undefined {
  const [first] = node.type === "CallExpression" && node.callee.type === "Import" ? node.arguments : [];
  return first?.type === "StringLiteral" ? first.value : undefined;
}
