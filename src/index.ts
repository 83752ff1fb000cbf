export * from "./library/exports.ts";
export type { TypedDocumentNode } from "@graphql-typed-document-node/core";
