// Compiles a project to text, and again after each of some edits to one file. Prints the times as JSON.
import assert from "node:assert/strict";
import { appendFileSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Project } from "gqlex/project";

const [cwd, edited] = process.argv.slice(2);
const project = new Project({ cwd, cache: false });
let start = performance.now();
const operations = (() => {
  const compilation = project.compile();
  compilation.rewrite();
  return compilation.operations.length;
})();
const first = performance.now() - start;

const edits = [];
if (edited) {
  const path = realpathSync(join(cwd, edited));
  const original = readFileSync(path);
  for (let edit = 0; edit < 7; edit++) {
    appendFileSync(path, `\nquery Added${edit} { __typename }\n`);
    start = performance.now();
    project.refresh([path]);
    const compilation = project.compile();
    compilation.rewrite([path]);
    edits.push(performance.now() - start);
    assert.equal(compilation.operations.length, operations + edit + 1);
  }
  writeFileSync(path, original);
}
console.log(JSON.stringify({ operations, first, edits }));
