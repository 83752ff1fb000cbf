// Runs in a project: node library.mjs transform|select|compile [TARGET]. Prints what that function gives.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { compilePlan, select, transform } from "gqlex";
import { compile } from "gqlex/project";
import { buildSchema, parse, print, separateOperations } from "graphql";

const [name, target] = process.argv.slice(2);
const read = (path) => readFileSync(path, "utf8");
// Release 0.1.0 has no `range` in its diagnostics.
const LEFT_OUT = ["loc", "range"];
const say = (value) => console.log(JSON.stringify(value, (key, inner) => (LEFT_OUT.includes(key) ? undefined : inner)));

function inputs() {
  const paths = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".graphql"));
  const files = paths.toSorted().map((path) => [path, read(`src/${path}`)]);
  return { files, schema: buildSchema(read(target ? "old.graphql" : "schema.graphql")) };
}

const FUNCTIONS = {
  /** On the text of all files, and on some of the operations as ASTs and as payloads. */
  transform() {
    const { files, schema } = inputs();
    const { steps = [], targets } = JSON.parse(read("gqlex.json"));
    const plan = compilePlan({ steps, targets: target && { [target]: { steps: targets[target].steps } } });
    const options = { schema, target, onDiagnostic: say };
    const text = files.map(([, one]) => one).join("\n");
    const edited = transform(text, plan, options);
    assert.notEqual(edited, text);
    console.log(edited);

    const kept = new Set(parse(edited).definitions.map((definition) => definition.operation && definition.name.value));
    const operations = Object.entries(separateOperations(parse(text))).filter(([key]) => kept.has(key));
    for (const [operationName, document] of operations.filter((_, index) => index % 10 === 0)) {
      say(transform(document, plan, options));
      say(transform({ query: print(document), variables: { id: "1" }, operationName }, plan, options));
    }
  },

  select() {
    const { files, schema } = inputs();
    for (const path of [
      "//.../id",
      "//query/*",
      "//.../*[type=arg]",
      "//.../*[type=var]",
      "//.../*[!leaf returns=*]",
    ]) {
      const matches = files.flatMap(([file, text]) => select(text, path, { schema, file }));
      assert.ok(matches.length > 0, `${path} selects nothing.`);
      for (const one of matches) say([one.type, one.name, one.alias, one.value, one.place, String(one.path)]);
    }
  },

  compile() {
    const compilation = compile({ target });
    const rewritten = compilation.rewrite();
    assert.ok(compilation.operations.length > 0 && rewritten.length > 0);
    for (const one of [...compilation.operations, ...compilation.fragments])
      say([one.type, one.name, one.path, one.place, one.isComplete, one.text]);
    for (const one of [...compilation.diagnostics, ...compilation.steps, ...rewritten]) say(one);
  },
};

FUNCTIONS[name]();
