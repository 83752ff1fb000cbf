import { fail } from "../../diagnostics/diagnostic.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import {
  buildManifest,
  manifestFormatOf,
  printManifest,
  readManifest,
  type ManifestEntry,
} from "../../emit/manifest.ts";
import { FileSystem, isOnDisk } from "../../project/files/file-system.ts";
import type { Invocation } from "./invocation.ts";
import { openProject, refuseOverwriting, shownDiagnostics, shownOperations, write } from "./open-project.ts";
import { reportErrors } from "./report-errors.ts";
import { count } from "./terminal.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  const { out, check, merge } = invocation.flags;
  const format = manifestFormatOf(invocation.flags.format);
  if ((check || merge) && !out)
    fail("usage", `--${check ? "check" : "merge"} needs the manifest's file.`, { remedy: "Name it with --out FILE." });
  const opened = await openProject(invocation);
  const compilation = opened.project.compile({ keepErrors: true });
  if (reportErrors([compilation], [opened])) return 2;
  const { entries, warnings } = buildManifest(shownOperations(compilation, opened), format);
  terminal.report([...shownDiagnostics(compilation, opened), ...warnings], compilation.root);
  if (!out) {
    terminal.output(printManifest(format, entries));
    return 0;
  }

  refuseOverwriting([terminal.resolve(out)], compilation, opened);
  const stored =
    (check || merge) && isOnDisk(terminal.resolve(out))
      ? readManifest(format, new FileSystem().readText(terminal.resolve(out), compilation.root))
      : undefined;
  if (check) {
    const lacking = without(entries, stored ?? []);
    const surplus = merge ? [] : without(stored ?? [], entries);
    if (stored && lacking.length + surplus.length === 0) return 0;
    const list = (what: string, some: readonly ManifestEntry[]): string =>
      some.length > 0 ? ` ${what}: ${listSome(some.map(({ name, id }) => name ?? id))}.` : "";
    terminal.say(
      `${out} is ${stored ? "stale" : "missing"}.${list("It lacks", lacking)}${list("No longer sent", surplus)} Run the command without --check.`,
    );
    return 1;
  }
  const all = [...(stored ?? []), ...without(entries, stored ?? [])];
  await write(terminal, [{ path: terminal.resolve(out), content: printManifest(format, all) }]);
  terminal.say(`Wrote ${count(new Set(all.map(({ id }) => id)).size, "operation")} to ${out}.`);
  return 0;
}

function without(entries: readonly ManifestEntry[], others: readonly ManifestEntry[]): ManifestEntry[] {
  const bodies = new Map(others.map(({ id, body }) => [id, body]));
  return entries.filter(({ id, body }) => bodies.get(id) !== body);
}
