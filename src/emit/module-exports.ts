import { isOperation, typeOfAst, type Ast, type SyntaxNode } from "../document/node.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { claimName } from "./claim-name.ts";

/** What a `.graphql` module exports for one definition. Without a node, the plan dropped it and both are null. */
export interface ModuleExport {
  readonly name: string;
  readonly pathsName: string;
  readonly node: SyntaxNode | undefined;
}

const known = new WeakMap<CompiledDocument, readonly ModuleExport[]>();

/**
 * Exports have the source's names, so that a rename breaks no import. Where an operation and a fragment share one, the
 * fragment is `…FragmentDoc`. What the plan added or named is exported under its new name.
 */
export function exportsOf(document: CompiledDocument): readonly ModuleExport[] {
  if (!known.has(document)) known.set(document, findExports(document));
  return known.get(document)!;
}

function findExports(document: CompiledDocument): ModuleExport[] {
  const written = (document.source.ast.definitions as readonly Ast[]).filter(typeOfAst).map((origin) => {
    const [node] = document.successorsOf(origin);
    return { name: origin.name?.value, isFragment: !origin.operation, node };
  });
  const succeeding = new Set(written.map(({ node }) => node));
  const added = document.definitions.filter((node) => !succeeding.has(node));
  const all = [
    ...written.filter(({ name }) => name),
    ...[...written.flatMap(({ name, node }) => (name ? [] : (node ?? []))), ...added].map((node) => ({
      name: node.name,
      isFragment: !isOperation(node),
      node,
    })),
  ].filter(({ name }) => name);

  const operations = new Set(all.filter(({ isFragment }) => !isFragment).map(({ name }) => name));
  const taken = new Set(["default"]);
  const named = all.map(({ name, isFragment, node }) => {
    const needsSuffix = name === "default" || (isFragment && operations.has(name));
    return {
      name: claimName(needsSuffix ? name + (isFragment ? "FragmentDoc" : "Document") : name!, taken),
      stem: name!,
      isFragment,
      node,
    };
  });
  return named.map(({ name, stem, isFragment, node }) => ({
    name,
    node,
    pathsName: claimName(stem + (isFragment ? "FragmentPaths" : "Paths"), taken),
  }));
}
