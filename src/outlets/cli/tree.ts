import { showPlace } from "../../diagnostics/place.ts";
import { traverseNode } from "../../library/traverse.ts";
import type { Invocation } from "./invocation.ts";
import { withSources } from "./sources.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  let printed = false;
  const { results, hasErrors } = await withSources(invocation, invocation.operands, false, (sources) => sources);
  for (const { root, program, documents } of results) {
    for (const document of documents.filter(({ selections }) => selections!.length > 0)) {
      const rows: [label: string, path: string][] = [];
      traverseNode(document, program, [
        {
          enter({ level, type, name = "", alias, place, path }) {
            const label =
              level === 0 ? showPlace(terminal.relocate(place!, root)) : `${type} ${alias ? `${alias}: ` : ""}${name}`;
            rows.push(["  ".repeat(level) + label.trimEnd(), label.includes("${") ? "" : String(path)]);
          },
        },
      ]);
      const width = Math.min(
        rows.reduce((most, [label]) => Math.max(most, label.length), 0),
        48,
      );
      terminal.output(
        (printed ? "\n" : "") +
          rows.map(([label, path]) => `${`${label.padEnd(width)}  ${path}`.trimEnd()}\n`).join(""),
      );
      printed = true;
    }
  }
  return hasErrors ? 2 : printed ? 0 : 1;
}
