import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { rangeOf, type Range } from "../diagnostics/place.ts";
import { positionOf, type SyntaxNode } from "../document/node.ts";
import type { CompiledStep } from "../plan/compile/compile-step.ts";

export interface Finding {
  /** A rule's, or `invalid`. */
  readonly id: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  /** The real path of its file. */
  readonly path: string;
  readonly range: Range;
  /** It is about text that could not be read, and so was not linted. */
  readonly isFault?: boolean;
  /** A function, since finding the fix of a deprecation is slow, and most runs need none. */
  readonly findFix?: () => Fix | undefined;
}

/** A step for one match. Whether it passes the checks is known only when it is tried. */
export interface Fix {
  /** Its rule's. */
  readonly id: string;
  readonly step: CompiledStep;
  /** The match, in the program that was linted, and the real path of its file. */
  readonly node: SyntaxNode;
  readonly path: string;
}

export const START_OF_FILE: Range = { start: { line: 1, column: 1 }, end: { line: 1, column: 1 } };

/** A document is reported at its first definition, since comments and imports may stand before that. */
export function reportedNodeOf(node: SyntaxNode): SyntaxNode {
  return node.type === "doc" ? (node.selections![0] ?? node) : node;
}

export function rangeOfNode(node: SyntaxNode): Range {
  // An empty file has no position.
  const position = positionOf(reportedNodeOf(node));
  return position ? rangeOf(position) : START_OF_FILE;
}

/** A diagnostic's message with its remedy. */
export function textOf({ message, remedy }: Pick<Diagnostic, "message" | "remedy">): string {
  return remedy ? `${message} ${remedy}` : message;
}
