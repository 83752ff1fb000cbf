// What a bundle holds in place of an operation under `idsOnly`.

import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { describe, forEachNode, positionOf, type SyntaxNode } from "../document/node.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { closureOf } from "../document/usage.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import type { Compilation } from "../project/compilation.ts";
import type { Manifest, ManifestFormat } from "./manifest.ts";

export interface PersistedIds {
  readonly ids: ReadonlyMap<SyntaxNode, string>;
  readonly format: ManifestFormat;
  /** Overrides `keepsSelections`. */
  readonly keepSelections: boolean | undefined;
  /** What the build as a whole shows of its client. See `clientSignOf`. */
  readonly signs: readonly string[];
}

/** `clients` are those of the package that is built. */
export function persistedIdsOf(
  { ids, format }: Manifest,
  keepSelections: boolean | undefined,
  clients: SourceDocument["clients"],
  { documents }: Compilation,
): PersistedIds {
  const tags = new Set(documents.map(({ template }) => template?.from));
  return { ids, format, keepSelections, signs: [namesOf(clients), [...tags].join(), format] };
}

export function idOf(node: SyntaxNode | undefined, persisted: PersistedIds | undefined): string | undefined {
  return node && persisted?.ids.get(node);
}

/**
 * Whether an operation keeps its AST beside its id. Apollo Client reads and writes its cache by the selections. urql
 * sends `documentId` only for a document without definitions.
 */
export function keepsSelections(document: CompiledDocument, persisted: PersistedIds): boolean {
  return persisted.keepSelections ?? clientSignOf(document, persisted).includes("apollo");
}

/** For a client that is in doubt, and for a server's text that Apollo Client cannot use. */
export function persistedIdWarnings({ operations }: Compilation, persisted: PersistedIds): Diagnostic[] {
  const signs = operations.map(({ node, home }) => ({ node, sign: clientSignOf(home, persisted) }));
  const forApollo = signs.filter(({ sign }) => sign.includes("apollo") && persisted.keepSelections !== false);
  const shared = persisted.keepSelections === undefined && forApollo.find(({ sign }) => sign.includes("urql"));
  if (shared) {
    const message =
      "This package has Apollo Client and urql, and under idsOnly its operations keep their AST for Apollo Client.";
    const remedy = "Set manifest.keepSelections to true and give urql a persistedExchange, or to false for urql alone.";
    return [diagnostic("warning", "setup", message, { at: positionOf(shared.node), remedy })];
  }
  const untyped = persisted.format !== "apollo" && forApollo.find(({ node }) => lacksTypename(node));
  if (!untyped) return [];
  const message = `The server will run ${describe(untyped.node)} without __typename, which Apollo Client needs to read fragments and to cache.`;
  const remedy = 'Use the manifest format "apollo", or add the step use: add-typename.';
  return [diagnostic("warning", "setup", message, { at: positionOf(untyped.node), remedy })];
}

/**
 * The first of these that names a client: the template's tag, its package's clients, those of the package that is built,
 * the tags of all templates, the manifest's format.
 */
function clientSignOf({ template, source }: CompiledDocument, { signs }: PersistedIds): string {
  return [template?.from ?? "", namesOf(source.clients), ...signs].find((sign) => /apollo|urql/.test(sign)) ?? "";
}

function namesOf(clients: SourceDocument["clients"] = []): string {
  return clients.map(({ name }) => name).join();
}

function lacksTypename(operation: SyntaxNode): boolean {
  let lacks = false;
  for (const definition of closureOf(operation))
    forEachNode(definition, (node) => void (lacks ||= node.type === "fld" && !!node.selections && !hasTypename(node)));
  return lacks;
}

function hasTypename({ selections = [] }: SyntaxNode): boolean {
  return selections.some(({ type, name, alias, targets: [fragment] }) =>
    type === "fld" ? name === "__typename" && !alias : !!fragment && hasTypename(fragment),
  );
}
