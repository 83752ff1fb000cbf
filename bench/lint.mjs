import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { BIN, createProject, installed, median, raceProcesses, show, under } from "./measure.mjs";

const projectOf = ({ files, sdl }, more) =>
  createProject({
    ...under("src", files),
    "schema.graphql": sdl,
    "graphql.config.json": { schema: "schema.graphql", documents: "src/**/*.graphql" },
    ...more,
  });

/** Both tools with their recommended rules for operations, from one graphql-config file, and with no cache. */
export function lint(corpus, { rounds = 5 }) {
  const cwd = projectOf(corpus, {
    // A corpus may be clean, and each tool must show that it ran.
    "src/anonymous.graphql": "{ __typename }",
    "eslint.config.js": `import graphql from "@graphql-eslint/eslint-plugin";
export default [{
  files: ["src/**/*.graphql"],
  languageOptions: { parser: graphql.parser },
  plugins: { "@graphql-eslint": graphql },
  rules: graphql.configs["flat/operations-recommended"].rules,
}];`,
  });
  const commands = [
    [BIN, "lint", "--format", "json"],
    [installed("eslint/bin/eslint.js"), "src", "--format", "json"],
  ];
  const [ours, theirs] = raceProcesses(cwd, commands, rounds, [0, 1]);
  const found = JSON.parse(ours.outputs[0]);
  const messages = JSON.parse(theirs.outputs[0]).flatMap((file) => file.messages);
  for (const rule of ["no-anonymous-operations", "no-deprecated"]) {
    const count = found.filter(({ id }) => id === rule).length;
    assert.equal(count, messages.filter(({ ruleId }) => ruleId === `@graphql-eslint/${rule}`).length);
    assert.ok(count > 0 || rule === "no-deprecated");
  }
  show("gqlex lint / graphql-eslint", ours.ms, theirs.ms, "ms", 0.143);
  show("  peak memory", ours.mb, theirs.mb, "MB", 1);
}

/** Each round is a process, in which eslint-session.mjs lints one file and then edits every file in turn. */
export function eslint(corpus, { rounds = 5 }) {
  const cwd = projectOf(corpus, {
    "eslint.config.js": 'import gqlex from "gqlex/eslint";\nexport default [...gqlex.configs.recommended];',
  });
  const script = fileURLToPath(new URL("eslint-session.mjs", import.meta.url));
  const names = Object.keys(under("src", corpus.files));
  const sessions = Array.from({ length: rounds }, () =>
    JSON.parse(execFileSync(process.execPath, [script, ...names], { cwd, encoding: "utf8" })),
  );
  const first = median(sessions.map((one) => one.first));
  const edits = sessions.flatMap((one) => one.edits).toSorted((a, b) => a - b);
  show("gqlex/eslint, a lint after one edit / the first lint", median(edits), first, "ms", 0.05);
  show("  the slowest tenth of the files takes at least", edits[Math.floor(edits.length * 0.9)], first, "ms");
}
