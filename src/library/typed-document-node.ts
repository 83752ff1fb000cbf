import type { DocumentNode } from "graphql";

/**
 * A document with the types of its result and variables. It has the shape of @graphql-typed-document-node/core's, from
 * which clients infer them. That package is no dependency, since its peer range leaves out prereleases of graphql.
 */
export interface TypedDocumentNode<Result = AnyObject, Variables = AnyObject> extends DocumentNode {
  /** Only carries the types, and is never there at run time. */
  __apiType?: (variables: Variables) => Result;
}

// oxlint-disable-next-line typescript/no-explicit-any
type AnyObject = { [key: string]: any };
