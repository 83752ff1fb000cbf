// node eslint-session.mjs FILE…
// As an editor does: lints one file, and then each file with an unsaved edit. Prints the times in milliseconds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { ESLint } from "eslint";

const linter = new ESLint();
const names = process.argv.slice(2);

async function timed(filePath, text) {
  const start = performance.now();
  const [{ messages }] = await linter.lintText(text, { filePath });
  return { ms: performance.now() - start, messages };
}

const { ms: first } = await timed(names[0], readFileSync(names[0], "utf8"));
const edits = [];
for (const name of names) {
  const text = readFileSync(name, "utf8");
  await timed(name, text);
  // Nobody types faster.
  await setTimeout(50);
  const { ms, messages } = await timed(name, `${text}\nquery edited { __typename }\n`);
  assert.ok(messages.some(({ message }) => message.includes('"edited"')));
  edits.push(ms);
  await timed(name, text);
}
console.log(JSON.stringify({ first, edits }));
