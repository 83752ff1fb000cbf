import { print } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { placeOf, showPlace } from "../../diagnostics/place.ts";
import { toAst } from "../../document/ast.ts";
import { aliasOf, asWritten, positionOf, type SyntaxNode } from "../../document/node.ts";
import { findMatches } from "../../path/matcher.ts";
import { explainNoMatch } from "../../path/no-match.ts";
import { OwnPaths } from "../../path/own-paths.ts";
import { compilePath } from "../../path/parser.ts";
import type { Invocation } from "./invocation.ts";
import { withSources } from "./sources.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  const {
    operands: [text, ...files],
    flags,
  } = invocation;
  if (text === undefined)
    fail("usage", "select needs a path.", { remedy: "Write, for example: gqlex select '//query/.../id'" });
  const path = compilePath(text);
  const { results: all, hasErrors } = await withSources(invocation, files, path.needsSchema, (sources) => ({
    ...sources,
    nodes: findMatches(sources.program, path, { documents: sources.documents }).nodes,
  }));
  if (hasErrors && all.length === 0) return 2;
  const found = all.flatMap(({ root, program, nodes }) =>
    nodes.map((node) => {
      // An empty file has no position.
      const position = positionOf(node) ?? { file: node.source!.file, offset: 0 };
      return { node, program, place: terminal.relocate(placeOf(position), root) };
    }),
  );

  // A file may belong to several configured projects.
  const matches =
    all.length > 1
      ? [...new Map(found.map((match) => [`${showPlace(match.place)} ${match.node.type}`, match])).values()]
      : found;

  if (flags.count) terminal.output(`${matches.length}\n`);
  else if (flags.json) {
    const rows = matches.map(({ node, program, place }) => ({
      ...place,
      type: node.type,
      name: asWritten(node.name, node) || null,
      alias: asWritten(aliasOf(node), node),
      path: OwnPaths.of(program).pathOf(node),
    }));
    terminal.output(`${JSON.stringify(rows, null, 2)}\n`);
  } else terminal.output(matches.map(({ node, place }) => `${showPlace(place)} ${oneLine(node)}\n`).join(""));
  if (hasErrors) return 2;
  if (matches.length > 0) return 0;
  if (all.length === 0) return 1;
  const { message, remedy } = explainNoMatch(all[0]!.program, path, all[0]!.documents);
  terminal.say(`${message} ${remedy}`.trimEnd());
  return 1;
}

function oneLine(node: SyntaxNode): string {
  const text = asWritten(print(toAst(node)), node)
    .replace(/\n\s*/g, " ")
    .replace(/\p{Cc}/gu, " ");
  return text.length > 160 ? `${text.slice(0, 159)}…` : text;
}
