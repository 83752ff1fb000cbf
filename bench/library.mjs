import assert from "node:assert/strict";
import { compilePlan, synthesize, transform } from "gqlex";
import { compile } from "gqlex/project";
import { parse, print, separateOperations, validate } from "graphql";
import { createProject, race, raceApart, show, under } from "./measure.mjs";
import { byGqlex, byMergedVisitor, byVisitors, planFor, visitAll, visitorsFor } from "./plan.mjs";

export async function plans(corpus, { rounds = 9 }) {
  const { schema, sdl } = corpus;
  const [ten, fifty] = [planFor(corpus, 10), planFor(corpus, 50)];
  for (const [how, texts] of [
    ["file by file", Object.values(corpus.files)],
    ["as one document", [corpus.text]],
  ]) {
    for (const plan of [ten, fifty]) {
      const expected = byVisitors(texts, plan);
      assert.deepEqual(
        byGqlex(texts, plan, schema).map((text) => print(parse(text))),
        expected,
      );
      assert.deepEqual(byMergedVisitor(texts, plan), expected);
    }
    const contenders = [
      { way: "gqlex", texts, plan: ten, sdl },
      { way: "gqlex", texts, plan: fifty, sdl },
      { way: "gqlex", texts, plan: ten },
      { way: "visitors", texts, plan: ten },
      { way: "merged", texts, plan: ten },
    ];
    const worker = new URL("plan-worker.mjs", import.meta.url);
    const [ours, longer, unvalidated, visitors, merged] = await raceApart(worker, contenders, rounds, 5);
    show(`ten steps, ${how} / ten visitors`, ours, visitors, "ms", 0.2);
    show("  the same / one merged visitor", ours, merged, "ms");
    show("  without a schema / one merged visitor", unvalidated, merged, "ms");
    show("  fifty steps / ten steps", longer, ours, "ms", 2);
  }
}

export function validation(corpus, { rounds = 7 }) {
  const plan = { steps: planFor(corpus, 10).steps };
  const cwd = createProject(under("src", corpus.files));
  const ours = () => compile({ cwd, plan, everything: true, host: { schema: () => corpus.schema } });
  const operations = ours().operations.map(({ text }) => parse(text));
  const theirs = () => operations.flatMap((document) => validate(corpus.schema, document));
  assert.equal(
    ours().diagnostics.some(({ code }) => code === "invalid"),
    !corpus.isValid,
  );
  show("read, compile and validate all / validate by operation", ...race([ours, theirs], rounds), "ms", 1);
}

export function runtime(corpus, { rounds = 7 }) {
  const { steps, edits } = planFor(corpus, 3);
  const visitors = visitorsFor({ edits });
  const plan = compilePlan({ steps });
  const documents = Object.values(separateOperations(parse(corpus.text)));
  const ours = (schema) => documents.map((document) => transform(document, plan, { schema }));
  const theirs = () => documents.map((document) => visitAll(document, visitors));
  assert.deepEqual(ours(corpus.schema).map(print), theirs().map(print));
  const [validated, unvalidated, visits] = race([() => ours(corpus.schema), ours, theirs], rounds);
  show("a compiled three-step plan on each operation / three visitors", validated, visits, "ms", 1);
  show("  without a schema / three visitors", unvalidated, visits, "ms");
}

export function synth({ schema, text }, { rounds = 3 }) {
  const ours = () => synthesize({ schema, documents: text, count: 1000, mutations: true });
  const documents = ours().payloads.map(({ query }) => parse(query));
  const twice = () => [...documents, ...documents].flatMap((document) => validate(schema, document));
  assert.deepEqual(twice(), []);
  show("make 1,000 payloads / validate them twice", ...race([ours, twice], rounds), "ms", 1);
}
