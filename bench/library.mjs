import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { compilePlan, synthesize, transform } from "gqlex";
import { compile } from "gqlex/project";
import { parse, print, separateOperations, validate } from "graphql";
import { createProject, race, raceApart, ROOT, show, under } from "./measure.mjs";
import { byGqlex, byVisitors, planFor, visitAll, visitorsFor } from "./plan.mjs";

export async function plans(corpus) {
  const [ten, fifty] = [planFor(corpus, 10), planFor(corpus, 50)];
  for (const [how, texts] of [
    ["file by file", Object.values(corpus.files)],
    ["as one document", [corpus.text]],
  ]) {
    for (const plan of [ten, fifty])
      assert.deepEqual(
        byGqlex(texts, plan).map((text) => print(parse(text))),
        byVisitors(texts, plan),
      );
    const contenders = [["gqlex", ten], ["gqlex", fifty], ["visitors", ten], ["parse"]].map(([way, plan]) => ({
      way,
      plan,
      texts,
    }));
    const [a, b, visitors, floor] = await raceApart(new URL("plan-worker.mjs", import.meta.url), contenders, 12, 10);
    show(`ten steps, ${how} / parse, ten visits, print`, a, visitors, "ms", 0.2);
    show("  one parse / the same", floor, visitors, "ms");
    show("  fifty steps / ten steps", b, a, "ms", 2);
  }
}

export function validation(corpus) {
  const plan = { steps: planFor(corpus, 10).steps };
  const cwd = createProject(under("src", corpus.files));
  const ours = () => compile({ cwd, plan, everything: true, host: { schema: () => corpus.schema } });
  const operations = ours().operations.map(({ text }) => parse(text));
  const theirs = () => operations.flatMap((document) => validate(corpus.schema, document));
  assert.equal(
    ours().diagnostics.some(({ code }) => code === "invalid"),
    !corpus.isValid,
  );
  show("read, compile and validate all / validate by operation", ...race([ours, theirs], 7), "ms", 1);
}

export function runtime(corpus) {
  const { steps, edits } = planFor(corpus, 3);
  const visitors = visitorsFor({ edits });
  const plan = compilePlan({ steps });
  const documents = Object.values(separateOperations(parse(corpus.text)));
  const ours = () => documents.map((document) => transform(document, plan));
  const theirs = () => documents.map((document) => visitAll(document, visitors));
  assert.deepEqual(ours().map(print), theirs().map(print));
  show("a compiled three-step plan on each operation / three visits", ...race([ours, theirs], 7), "ms", 1);
}

export function synth({ schema, text }) {
  const ours = () => synthesize({ schema, documents: text, count: 1000, mutations: true });
  const documents = ours().payloads.map(({ query }) => parse(query));
  const twice = () => [...documents, ...documents].flatMap((document) => validate(schema, document));
  assert.deepEqual(twice(), []);
  show("make 1,000 payloads / validate them twice", ...race([ours, twice], 3), "ms", 1);
}

export function size() {
  const kilobytes = (names) => {
    const stdin = { contents: `export ${names} from "./dist/index.js";`, resolveDir: ROOT };
    const { outputFiles } = buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      external: ["graphql"],
      write: false,
    });
    return gzipSync(outputFiles[0].contents).length / 1024;
  };
  show("the root export, minified and gzipped / its budget", kilobytes("*"), 25, "KB", 1);
  show("select alone / its budget", kilobytes("{ select }"), 8, "KB", 1);
}
