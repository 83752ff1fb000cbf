// Runs the examples of each page, in order, in a project of its own. A code block whose first line is a comment with a
// file's name writes that file. A console block runs its commands and compares their output, in which … is any text.
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMON_FLAGS, USAGES } from "../src/outlets/cli/usage.ts";
import { COMMANDS } from "../src/commands/table.ts";
import { PRESETS } from "../src/plan/compile/presets.generated.ts";
import { BIN, ROOT, run, TestProject } from "./support/project.js";

const read = (name) => readFileSync(join(ROOT, name), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const { scripts } = JSON.parse(read("package.json"));

const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, kind, text]) => ({ kind, text }));
const patternFor = (output) =>
  new RegExp(
    `^${output
      .trim()
      .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
      .replace(/\s*…\s*/g, "[^]*")}$`,
  );

async function runConsole(text, project, check) {
  const PATH = [project.path(".bin"), join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  for (const [, command, output] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const line = `exec 2>&1; set -o pipefail; ${command.replace(/\bnpx /g, "")}`;
    const { code, stdout } = await run("bash", ["-c", line], { cwd: project.root, env: { PATH } });
    if (output.trim()) check(stdout.replace(/ +$/gm, "").trim(), `${command}\n${stdout}`).toMatch(patternFor(output));
    check(code !== 0, `${command}\n${stdout}`).toBe(/\berror\b:|error TS|is stale/.test(output));
  }
}

describe.concurrent.each(PAGES)("%s", (page) => {
  test("its examples give what it says", async ({ expect: check }) => {
    const project = new TestProject({
      "schema.graphql": read("docs/schema.graphql"),
      ".bin/gqlex": `#!/bin/sh\nexec node "${BIN}" "$@"\n`,
    });
    chmodSync(project.path(".bin/gqlex"), 0o755);
    const unused = new Set();
    for (const { kind, text } of blocksOf(page)) {
      if (kind === "console") {
        await runConsole(text, project, check);
        unused.clear();
      } else if (kind === "sh") {
        // These install gqlex or run its scripts, which package.test.js, browser.test.js and .ci/run do.
        for (const [, name] of text.matchAll(/^npm run (\S+)/gm)) check(scripts).toHaveProperty(name);
      } else if (kind !== "text") {
        const name = /^(?:#|\/\/) (\S+\.\w+)\n/.exec(text)?.[1];
        check(name, `This block names no file:\n${text}`).toBeDefined();
        check(unused, "A file is overwritten before it is used.").not.toContain(name);
        project.write({ [name]: text });
        unused.add(name);
      }
    }
    check([...unused], "No command follows these files.").toEqual([]);
  });

  test("its links lead somewhere", ({ expect: check }) => {
    const targets = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
    const isBroken = ([, path, anchor]) => {
      const name = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, name))) return true;
      const slugs = () =>
        read(name)
          .toLowerCase()
          .replace(/[^\w\n# -]/g, "")
          .replaceAll(" ", "-");
      return anchor && !slugs().includes(`#-${anchor}\n`);
    };
    check(targets.filter(isBroken).map(([link]) => link)).toEqual([]);
  });
});

/** The name that opens each row of the tables whose first column has this heading. */
function rowsOf(page, heading) {
  const tables = read(page).match(/(?:^\|.*\n)+/gm);
  return tables
    .filter((table) => table.split("|")[1].trim() === heading)
    .flatMap((table) => [...table.matchAll(/^\| `(?:gqlex )?([\w-]+)/gm)].map(([, name]) => name))
    .toSorted();
}

const CODES = /type Code =([^;]*);/.exec(read("src/diagnostics/diagnostic.ts"))[1].match(/[\w-]+/g);

test.each([
  ["docs/plans.md", "Command", Object.keys(COMMANDS)],
  ["docs/plans.md", "Preset", Object.keys(PRESETS)],
  ["docs/diagnostics.md", "Code", CODES],
  ["docs/cli.md", "Command", Object.keys(USAGES)],
])("%s has a row for each %s, and no other", (page, heading, names) => {
  expect(rowsOf(page, heading)).toEqual(names.toSorted());
});

test("docs/cli.md names every flag", () => {
  const named = new Set(read("docs/cli.md").match(/(?<=`--)[\w-]+/g));
  const flags = [COMMON_FLAGS, ...Object.values(USAGES).map((usage) => usage.flags)].flatMap(Object.keys);
  expect(flags.filter((flag) => !named.has(flag))).toEqual([]);
});
