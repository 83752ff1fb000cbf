import assert from "node:assert/strict";
import { join } from "node:path";
import { createProject, median, raceProcesses, ROOT, show, under, writeAll } from "./measure.mjs";
import { planFor } from "./plan.mjs";

const FILES_IN_A_PACKAGE = 5000;
const COMPONENT = `import { useState } from "react";\n${"export function Item({ label }) {\n  const [open, setOpen] = useState(false);\n  return <li onClick={() => setOpen(!open)}>{label}</li>;\n}\n".repeat(15)}`;

/** A monorepo with a package for each copy of the corpus, filled up with 2 KB components that have no GraphQL. */
function monorepo(corpus, copies) {
  const root = createProject({
    "schema.graphql": corpus.sdl,
    "gqlex.json": { schema: "schema.graphql", steps: planFor(corpus, 10).steps },
  });
  const components = Array.from({ length: FILES_IN_A_PACKAGE - Object.keys(corpus.files).length }, (_, index) => [
    `ui/${index % 100}/${index}.tsx`,
    COMPONENT,
  ]);
  for (let copy = 0; copy < copies; copy++) {
    writeAll(
      root,
      under(`packages/p${copy}`, { "package.json": "{}", ...corpus.files, ...Object.fromEntries(components) }),
    );
  }
  return root;
}

export function scale(corpus, { times: copies = 10, rounds = copies > 10 ? 1 : 3 }) {
  const [small, large] = [monorepo(corpus, 1), monorepo(corpus, copies)];
  const script = join(ROOT, "bench/scale-run.mjs");
  const heap = copies > 10 ? ["--max-old-space-size=8192"] : [];
  const [one, many] = raceProcesses(
    ROOT,
    [
      [script, small],
      [...heap, script, large],
    ],
    rounds,
  );
  assert.equal(JSON.parse(many.outputs[0]).operations, copies * JSON.parse(one.outputs[0]).operations);
  show(`${copies} times the corpus / once`, many.ms, one.ms, "ms", copies * 1.2);
  show("  peak memory", many.mb, one.mb, "MB", copies * 1.2);
  if (copies > 10) return;
  show("  peak memory / its budget", many.mb, 600, "MB", 1);
  const runs = raceProcesses(
    ROOT,
    [[script, large, `packages/p0/${Object.keys(corpus.files)[0]}`]],
    rounds,
  )[0].outputs.map((output) => JSON.parse(output));
  const of = (read) => median(runs.map(read));
  show(
    "  a compile after one edit / the first compile",
    of(({ edits }) => median(edits)),
    of(({ first }) => first),
    "ms",
    0.05,
  );
  show(
    "  the first such compile / the first compile",
    of(({ edits }) => edits[0]),
    of(({ first }) => first),
    "ms",
    0.05,
  );
}
