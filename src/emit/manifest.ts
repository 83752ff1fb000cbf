// Builds, prints and reads persisted-operations manifests.

import { createHash } from "node:crypto";
import { printExecutableGraphQLDocument } from "@graphql-tools/documents";
import { ApolloRequests } from "../clients/apollo-request.ts";
import {
  diagnostic,
  distinct,
  fail,
  jsonOffsetOf,
  messageAndPlaceOf,
  throwErrors,
  type Diagnostic,
} from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { suggest } from "../diagnostics/suggest.ts";
import { compareText } from "../document/compare-text.ts";
import { describe, positionOf, type SyntaxNode } from "../document/node.ts";
import { isMapping } from "../plan/compile/plan-value.ts";
import type { Definition } from "../project/definition.ts";
import { apolloBodyOf } from "./apollo-body.ts";
import { manifestRefusals } from "./client-compiler.ts";
import { codegenBodyOf, codegenWarnings } from "./codegen-body.ts";

const MANIFEST_FORMATS = ["apollo", "codegen", "relay"] as const;
export type ManifestFormat = (typeof MANIFEST_FORMATS)[number];

export const APOLLO_HEAD: { readonly format: string; readonly version: number } = {
  format: "apollo-persisted-query-manifest",
  version: 1,
};

/** The codegen and relay formats differ only in their ids. For each, this matches an id of the other. */
const FOREIGN_ID: Partial<Record<ManifestFormat, RegExp>> = { codegen: /^[\da-f]{32}$/, relay: /^sha256:/ };

export interface ManifestEntry {
  readonly id: string;
  readonly name?: string;
  readonly type?: string;
  readonly body: string;
}

export interface Manifest {
  readonly format: ManifestFormat;
  readonly entries: readonly ManifestEntry[];
  readonly ids: ReadonlyMap<SyntaxNode, string>;
  readonly warnings: readonly Diagnostic[];
}

export function manifestFormatOf(value: unknown): ManifestFormat {
  const format = MANIFEST_FORMATS.find((one) => one === value);
  const message = value === undefined ? "A manifest needs a format." : `Unknown manifest format "${String(value)}".`;
  return format ?? fail("usage", message, { remedy: suggest(String(value ?? ""), MANIFEST_FORMATS) });
}

export function buildManifest(operations: readonly Definition[], format: ManifestFormat): Manifest {
  throwErrors(manifestRefusals(operations));
  const requests = new ApolloRequests();
  const printer = format === "codegen" ? printExecutableGraphQLDocument : undefined;
  const diagnostics: Diagnostic[] = [];
  const entries: ManifestEntry[] = [];
  const ids = new Map<SyntaxNode, string>();
  for (const operation of operations) {
    const { node, name, type } = operation;
    const at = positionOf(node);
    if (!operation.isComplete) diagnostics.push(incomplete(operation, "the manifest"));
    else if (!name && format !== "relay") {
      const remedy = "Name it, or add the step use: name-operations.";
      diagnostics.push(
        diagnostic(
          format === "apollo" ? "error" : "warning",
          "invalid",
          `The ${format} manifest cannot hold an anonymous operation.`,
          { at, remedy },
        ),
      );
    } else {
      const body = printer
        ? codegenBodyOf(operation, printer)
        : format === "apollo"
          ? apolloBodyOf(node, requests)
          : operation.text;
      if (body === undefined) continue;
      const id =
        (printer ? "sha256:" : "") +
        createHash(format === "relay" ? "md5" : "sha256")
          .update(body)
          .digest("hex");
      if (printer) for (const warning of codegenWarnings(node)) diagnostics.push(warning);
      entries.push({ id, name: name!, type, body });
      ids.set(node, id);
    }
  }
  throwErrors(diagnostics);
  return {
    format,
    entries,
    ids,
    warnings: distinct(diagnostics, messageAndPlaceOf),
  };
}

export function incomplete(operation: Definition, outlet: string): Diagnostic {
  // Not destructured in the signature, since the published declarations lack this internal member.
  const { node } = operation;
  return diagnostic(
    "warning",
    "interpolation",
    `The whole text of ${describe(node)} is not known before it runs, so it is left out of ${outlet}.`,
    {
      at: positionOf(node),
      remedy: "Use variables and fragments of the project in place of its interpolations and unknown fragments.",
    },
  );
}

/** The order depends on the entries alone, so that moving an operation does not change the file. */
export function printManifest(format: ManifestFormat, entries: readonly ManifestEntry[]): string {
  const unique = [...new Map(entries.map((entry) => [entry.id, entry])).values()].toSorted((a, b) =>
    compareText(a.id, b.id),
  );
  const content =
    format === "apollo"
      ? { ...APOLLO_HEAD, operations: unique.toSorted((a, b) => compareText(a.name ?? "", b.name ?? "")) }
      : Object.fromEntries(unique.map(({ id, body }) => [id, body]));
  return `${JSON.stringify(content, null, 2)}\n`;
}

/** The entries of a stored manifest, with whatever other members they have. */
export function readManifest(format: ManifestFormat, file: SourceFile): ManifestEntry[] {
  let content: unknown;
  let offset = 0;
  try {
    content = JSON.parse(file.text);
  } catch (error) {
    offset = jsonOffsetOf(error);
  }
  if (isMapping(content)) {
    const isApollo = content.format === APOLLO_HEAD.format && content.version === APOLLO_HEAD.version;
    const entries =
      format !== "apollo"
        ? Object.entries(content).map(([id, body]) => ({ id, body }))
        : isApollo && content.operations;
    if (
      Array.isArray(entries) &&
      entries.every(
        (one) => typeof one?.id === "string" && typeof one.body === "string" && !FOREIGN_ID[format]?.test(one.id),
      )
    )
      return entries;
  }
  return fail("file", `This is no manifest of the format "${format}".`, {
    at: { file, offset },
    remedy: "Check --format, or restore the file.",
  });
}
