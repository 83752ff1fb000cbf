export * from "./library/exports.ts";
export type { TypedDocumentNode } from "./library/typed-document-node.ts";
