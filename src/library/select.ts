import { matchOf, type Match } from "../path/match.ts";
import { findMatches } from "../path/matcher.ts";
import { compilePath } from "../path/parser.ts";
import type { PathTo } from "../path/syntax-path.ts";
import { isPayload, programOf, type Input, type InputOptions } from "./input.ts";

/**
 * The nodes that a path selects in a document, in source order.
 *
 * @example
 * const matches = select("{ me { id name } }", "//query/me/*");
 * matches.map(({ name }) => name); // ["id", "name"]
 */
export function select(document: Input, path: PathTo, options: InputOptions = {}): Match[] {
  const compiled = compilePath(path);
  const program = programOf(document, options);
  const variables = isPayload(document) ? document.variables : undefined;
  return findMatches(program, compiled).nodes.map((node) => matchOf(node, program, variables));
}
