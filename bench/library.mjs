import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { compilePlan, synthesize, transform } from "gqlex";
import { compile } from "gqlex/project";
import { parse, print, separateOperations, validate, visit } from "graphql";
import { createProject, fastest, race, ROOT, show, under } from "./measure.mjs";
import { planFor } from "./plan.mjs";

const byHand = (document, { visitors }) => visitors.reduce((edited, visitor) => visit(edited, visitor), document);

export function plans(corpus) {
  const { text } = corpus;
  const [ten, fifty] = [planFor(corpus, 10), planFor(corpus, 50)];
  const ours = ({ steps }) => transform(text, { steps });
  for (const plan of [ten, fifty]) assert.equal(print(parse(ours(plan))), print(byHand(parse(text), plan)));
  const [a, b, visitors, floor] = race(
    [() => ours(ten), () => ours(fifty), () => print(byHand(parse(text), ten)), () => parse(text)],
    9,
    8,
  );
  show("ten steps, text to text / parse, ten visits, print", a, visitors, "ms", 0.2);
  show("  the fastest call of each", ...fastest([() => ours(ten), () => print(byHand(parse(text), ten))], 30), "ms");
  show("one parse / parse, ten visits, print", floor, visitors, "ms");
  show("fifty steps / ten steps", b, a, "ms", 2);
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
  const { steps, visitors } = planFor(corpus, 3);
  const plan = compilePlan({ steps });
  const documents = Object.values(separateOperations(parse(corpus.text)));
  const ours = () => documents.map((document) => transform(document, plan));
  const theirs = () => documents.map((document) => byHand(document, { visitors }));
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
