import type {
  CallExpression,
  ExportAllDeclaration,
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
  ImportExpression,
  Node,
  StringLiteral,
} from "@babel/types";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import type { BabelApi, BabelFile, NodePath } from "./babel-api.ts";

/** A `.graphql` file as a CommonJS module. */
export interface DocumentModule {
  /** Its named exports. */
  readonly names: readonly string[];
  /** Its code with at least these exports, or with all. */
  codeFor(only: readonly string[] | undefined): string;
}

/** Nothing leaves the import to the host. */
export type OpenDocument = (specifier: string) => DocumentModule | undefined;

interface Use {
  readonly module: DocumentModule;
  readonly local: string;
  /** Missing once the whole module is used. */
  only: string[] | undefined;
}

/** Puts the documents of each imported `.graphql` file into the script, since a host such as Metro cannot load one. */
export function inlineImports({ path: program }: BabelFile, { template, types }: BabelApi, open: OpenDocument): void {
  const uses = new Map<string, Use>();
  const bindings: string[] = [];
  const starred: [NodePath, Use][] = [];

  /** The local name of the module, if `source` names a `.graphql` file. Without `names`, all of it is used. */
  function localFor(source: Node | null | undefined, names?: readonly string[]): Use | undefined {
    if (source?.type !== "StringLiteral" || !GRAPHQL_FILE.test(source.value)) return undefined;
    const module = open(source.value);
    if (!module) return undefined;
    const use = uses.get(source.value) ?? { module, local: program.scope.generateUid("documents"), only: [] };
    uses.set(source.value, use);
    use.only = names && use.only && [...use.only, ...names];
    return use;
  }

  function reexport(
    path: NodePath,
    { local }: Use,
    names: readonly (readonly [from: string | undefined, as: string])[],
  ): void {
    const specifiers = names.map(([from, as]) => {
      const name = program.scope.generateUid(as);
      bindings.push(`const ${name} = ${memberOf(local, from)};`);
      return `${name} as ${/^[\w$]+$/.test(as) ? as : JSON.stringify(as)}`;
    });
    path.replaceWithMultiple(
      template.statements.ast(`export { ${specifiers.join()} };`, { allowUndeclaredExports: true }),
    );
  }

  program.traverse({
    ImportDeclaration(path: NodePath<ImportDeclaration>) {
      const { source, importKind, attributes } = path.node;
      if (isType(importKind) || attributes?.length) return;
      const specifiers = path.node.specifiers.filter((one) => !("importKind" in one && isType(one.importKind)));
      const names = specifiers.map((one) =>
        "imported" in one ? nameOf(one.imported) : one.type === "ImportDefaultSpecifier" ? "default" : undefined,
      );
      const use = localFor(source, allDefined(names));
      if (!use) return;
      specifiers.forEach(({ local }, index) =>
        bindings.push(`const ${local.name} = ${memberOf(use.local, names[index])};`),
      );
      path.remove();
    },
    ExportNamedDeclaration(path: NodePath<ExportNamedDeclaration>) {
      if (isType(path.node.exportKind)) return;
      const names = path.node.specifiers
        .filter((one) => !("exportKind" in one && isType(one.exportKind)))
        .map((one) => {
          const from =
            "local" in one ? nameOf(one.local) : one.type === "ExportDefaultSpecifier" ? "default" : undefined;
          return [from, nameOf(one.exported)] as const;
        });
      const use = localFor(path.node.source, allDefined(names.map(([from]) => from)));
      if (use) reexport(path, use, names);
    },
    ExportAllDeclaration(path: NodePath<ExportAllDeclaration>) {
      const use = isType(path.node.exportKind) ? undefined : localFor(path.node.source);
      if (use) starred.push([path, use]);
    },
    "CallExpression|ImportExpression"(path: NodePath<CallExpression | ImportExpression>) {
      const { node } = path;
      const isImport = node.type === "ImportExpression" || node.callee.type === "Import";
      const isRequire =
        !isImport && (node.callee as Identifier).name === "require" && !path.scope.hasBinding("require");
      const use = (isImport || isRequire) && localFor("source" in node ? node.source : node.arguments[0]);
      if (use) path.replaceWith(template.expression.ast(isImport ? `Promise.resolve(${use.local})` : use.local));
    },
  });
  // As with modules, a name that the script exports otherwise comes first.
  const taken = new Set(
    program.node.body.flatMap((node) => {
      if (node.type !== "ExportNamedDeclaration") return [];
      const declared = node.declaration ? Object.keys(types.getOuterBindingIdentifiers(node.declaration)) : [];
      return [...declared, ...node.specifiers.map(({ exported }) => nameOf(exported))];
    }),
  );
  for (const [path, use] of starred) {
    const names = use.module.names.filter((name) => !taken.has(name) && taken.add(name));
    reexport(
      path,
      use,
      names.map((name) => [name, name]),
    );
  }

  const modules = [...uses.values()].map(
    ({ module, local, only }) =>
      `const ${local} = (function (module) {\n${module.codeFor(only)}\nreturn module.exports; })({});`,
  );
  if (modules.length > 0)
    program.unshiftContainer("body", template.statements.ast([...modules, ...bindings].join("\n")));
}

function isType(kind: string | null | undefined): boolean {
  return kind === "type" || kind === "typeof";
}

function nameOf(node: Identifier | StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

function memberOf(local: string, name: string | undefined): string {
  return name === undefined ? local : `${local}[${JSON.stringify(name)}]`;
}

function allDefined(names: readonly (string | undefined)[]): readonly string[] | undefined {
  return names.includes(undefined) ? undefined : (names as readonly string[]);
}
