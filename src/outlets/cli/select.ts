import { print } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { placeOf, showPlace } from "../../diagnostics/place.ts";
import { toAst } from "../../document/ast.ts";
import { aliasOf, positionOf, type SyntaxNode } from "../../document/node.ts";
import { ownPathOf } from "../../path/match.ts";
import { findMatches } from "../../path/matcher.ts";
import { explainNoMatch } from "../../path/no-match.ts";
import { compilePath } from "../../path/parser.ts";
import { restoreHoles } from "../../source/template.ts";
import type { Invocation } from "./invocation.ts";
import { readSources } from "./sources.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  const {
    operands: [text, ...files],
    flags,
  } = invocation;
  if (text === undefined)
    fail("usage", "select needs a path.", { remedy: "Write, for example: gqlex select '//query/.../id'" });
  const path = compilePath(text);
  const all = await readSources(invocation, files, path.needsSchema);
  const found = all.flatMap(({ root, program, documents }) =>
    findMatches(program, path, { documents }).nodes.map((node) => ({
      node,
      program,
      place: terminal.relocate(placeOf(positionOf(node)!), root),
    })),
  );

  // A file may belong to several configured projects.
  const matches = all.length > 1 ? [...new Map(found.map((match) => [match.node.origin, match])).values()] : found;

  if (flags.count) terminal.output(`${matches.length}\n`);
  else if (flags.json) {
    const rows = matches.map(({ node, program, place }) => ({
      ...place,
      type: node.type,
      name: node.name || null,
      alias: aliasOf(node),
      path: ownPathOf(node, program),
    }));
    terminal.output(`${JSON.stringify(rows, null, 2)}\n`);
  } else terminal.output(matches.map(({ node, place }) => `${showPlace(place)} ${oneLine(node)}\n`).join(""));
  if (matches.length > 0) return 0;
  const { message, remedy } = explainNoMatch(all[0]!.program, path, all[0]!.documents);
  terminal.say(`${message} ${remedy}`.trimEnd());
  return 1;
}

function oneLine(node: SyntaxNode): string {
  const text = restoreHoles(print(toAst(node)), node.source!)
    .replace(/\n\s*/g, " ")
    .replace(/\p{Cc}/gu, " ");
  return text.length > 160 ? `${text.slice(0, 159)}…` : text;
}
