// Inputs that are large in one way. `bench/shapes.mjs` measures their time.
import { applyPatch, createTwoFilesPatch } from "diff";
import fc from "fast-check";
import { select, traverse } from "gqlex";
import { describe, expect, test } from "vitest";
import { patchFor } from "../src/outlets/cli/patch.ts";
import { BIN, TestProject } from "./support/project.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => `${times(count, make).join("\n")}\n`;
const files = (count, make) => Object.fromEntries(times(count, make));

async function diagnosticsOf(project) {
  return JSON.parse((await project.gqlex("check", "--format", "json")).stdout).diagnostics;
}

test("only the first unknown fragment names get a suggestion, at each of their spreads", async () => {
  const text = `${lines(40, (n) => `query Q${n} { a${n} ...Usr${n} }\nfragment User${n} on Q { id }`)}query Last { ...Usr0 }`;
  const found = await diagnosticsOf(new TestProject({ "gqlex.yml": { steps: [] }, "a.graphql": text }));
  const suggested = found
    .filter(({ code }) => code === "unknown-fragment")
    .map(({ remedy }) => remedy.startsWith("Did"));
  expect(suggested).toEqual([...times(40, (n) => n < 25), true]);
});

test("equal fragments that a plan makes differ are one error for each operation", async () => {
  const project = new TestProject({
    "gqlex.yml": { steps: [{ path: "//*[type=frag]/a", commands: [{ rename: "{file}" }] }] },
    ...files(20, (n) => [`f${n}.graphql`, "fragment F on Q { a }"]),
    ...files(20, (n) => [`q${n}.graphql`, `query Q${n} { ...F }`]),
  });
  const errors = (await diagnosticsOf(project)).filter(({ severity }) => severity === "error");
  expect(errors.map(({ message }) => message)).toEqual(
    times(20, () => 'Fragment "F" differs in f0.graphql:1:1 and f1.graphql:1:1.'),
  );
});

test("4,000 files of one name get their operations' names within a 512 MB heap", async () => {
  const project = new TestProject({
    "gqlex.yml": { steps: [{ use: "name-operations" }] },
    ...files(4000, (n) => [`${n}/query.graphql`, "{ a }"]),
  });
  const { code, stdout } = await project.node(["--max-old-space-size=512", BIN, "apply"]);
  expect([code, new Set(stdout.match(/query Query\d*/g)).size]).toEqual([0, 4000]);
});

test("a unique name may be one that an earlier match has given up", async () => {
  const project = new TestProject({
    "gqlex.yml": { steps: [{ path: "//query", commands: [{ rename: { to: "{file}", unique: true } }] }] },
    "a/q.graphql": "query A { a }\nquery B { b }",
    "b/other.graphql": "query Q2 { c }",
    "c/q.graphql": "query C { d }",
  });
  expect((await project.gqlex("apply")).stdout.match(/(?<=query )\w+/g)).toEqual(["Q", "Q3", "Other", "Q2"]);
});

test("each node's own path selects it alone, among repeats and through fragments", () => {
  const text = `
    { a { b } x: a { b b @d @d } ... on T { ... on T { a { b } } ... { ...F } } ...F ... { ... on T { c } } }
    fragment F on T { a { b } ... on T { c(n: 1, n: 2) } }`;
  const visits = [];
  traverse(text, { enter: (visit) => void visits.push(visit) });
  for (const { path, place, type } of visits) expect(select(text, path), String(path)).toMatchObject([{ place, type }]);
});

describe("a patch", () => {
  const text = fc
    .tuple(fc.array(fc.constantFrom("a\n", "b\n", "c\r\n", "\n", "d\n"), { size: "medium" }), fc.constantFrom("", "a"))
    .map(([some, last]) => some.join("") + last);

  test("with few changes is the one that the diff package gives", () => {
    fc.assert(
      fc.property(text, text, text, (head, before, after) => {
        const [a, b] = [head + before + head, head + after + head];
        const theirs = createTwoFilesPatch("a/x", "b/x", a, b, undefined, undefined, { context: 3 });
        expect(patchFor("x", a, b)).toBe(theirs.replace(/^=+\n/, ""));
      }),
    );
  });

  test.each([
    ["between unique lines", (n) => `q${n} {\na\n}`, (n) => `q${n} {\na\nb\n}`, 1000],
    ["on every line", (n) => `a${n}`, (n) => `b${n}`, 2000],
    ["among lines that all repeat", () => "{\na\n}", () => "{\na\nb\n}", 1200],
    ["that turn the order around", (n) => `a${n}`, (n) => `a${999 - n}`, 2000],
  ])("with many changes %s gives the new text", (_, old, changed, most) => {
    const [before, after] = [lines(1000, old), lines(1000, changed)];
    const patch = patchFor("x", before, after);
    expect(applyPatch(before, patch)).toBe(after);
    expect(patch.match(/^[+-](?![+-])/gm).length).toBeLessThanOrEqual(most);
  });
});
