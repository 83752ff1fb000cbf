import { readdirSync, readFileSync } from "node:fs";
import { versionInfo } from "graphql";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { COMMANDS } from "../src/commands/table.ts";
import { diagnosticsIn } from "./support/diagnostics.js";
import { normal, SCHEMA, TestProject } from "./support/project.js";

const FOLDER = new URL("fixtures/", import.meta.url);
const FILES = ["", "commands/"].flatMap((folder) =>
  readdirSync(new URL(`./${folder}`, FOLDER)).flatMap((name) => (name.endsWith(".yml") ? folder + name : [])),
);
const KEYS = [
  "name",
  "files",
  "plan",
  "args",
  "result",
  "text",
  "error",
  "warning",
  "select",
  "findings",
  "graphql",
  "built",
  "schema",
  "ownPlan",
  "first",
  "run",
  "code",
  "says",
  "never",
];

const casesOf = (file) => parse(readFileSync(new URL(file, FOLDER), "utf8"));

describe.each(FILES)("%s", (file) => {
  for (const fixture of casesOf(file).filter(({ graphql = 15 }) => graphql <= versionInfo.major)) {
    test(fixture.name, () => check(fixture, "cli"));
    if (fixture.built) test(`${fixture.name}, through the built CLI`, () => check(fixture, "builtCli"));
  }
});

test.each(Object.keys(COMMANDS))("the command %s has its fixture file, with a case in which it succeeds", (name) => {
  const file = `commands/${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}.yml`;
  expect(FILES).toContain(file);
  const used = casesOf(file)
    .filter(({ result, text }) => result ?? text)
    .flatMap(({ plan }) => plan?.steps ?? [])
    .flatMap(({ commands = [] }) => commands)
    .map((command) => (typeof command === "string" ? command : Object.keys(command)[0]));
  expect(used).toContain(name);
});

async function check(fixture, cli) {
  expect(KEYS, "A misspelt key would check nothing.").toEqual(expect.arrayContaining(Object.keys(fixture)));
  const { files, plan, ownPlan, args = [], result, text, error, warning = [], select } = fixture;
  const [planText, ownText] = [plan, ownPlan].map((one) => (one && typeof one === "object" ? stringify(one) : one));
  const project = new TestProject({
    ...((fixture.schema || `${planText}${ownText}`.includes("schema.graphql")) && { "schema.graphql": SCHEMA }),
    ...(planText && { "plan.yml": planText }),
    ...(ownText && { "gqlex.yml": ownText }),
    ...files,
  });
  const gqlex = (...first) => project[cli]([...first, ...(planText ? ["--plan", "plan.yml"] : []), ...args]);

  if (fixture.first) {
    const { code, all } = await project[cli](fixture.first);
    expect(code, all).toBe(0);
  }
  if (select) {
    let printed = "";
    for (const [path, places] of select) {
      const { code, stdout, stderr } = await gqlex("select", path, "--json");
      expect(code, `${path}\n${stderr}`).toBe(places.length > 0 ? 0 : 1);
      const found = JSON.parse(stdout).map(({ file, line, column }) =>
        `${file}:${line}:${column}`.replace(/^a\.graphql:/, ""),
      );
      expect(found, path).toEqual(places);
      printed += stderr;
    }
    return checkWarnings(printed, warning);
  }

  const { findings, run = findings ? ["lint"] : ["apply", "--write"] } = fixture;
  const { code, all, stdout } = await gqlex(...run, ...(findings ? ["--format", "json"] : []));
  expect(code, all).toBe(fixture.code ?? (error ? 2 : 0));
  if (findings) {
    const found = JSON.parse(stdout).map(({ id, file, line, column }) => `${id} ${file}:${line}:${column}`);
    expect(found.toSorted(), stdout).toEqual(findings.toSorted());
  }
  expect(all).not.toMatch(/^\s+at |fault of its own|_gqlex_/m);
  for (const part of [...(error ?? []), ...(fixture.says ?? [])]) expect(all).toContain(part);
  for (const part of fixture.never ?? []) expect(all).not.toContain(part);
  checkWarnings(all, warning);
  for (const [name, before] of Object.entries(files)) {
    if (result?.[name] !== undefined) expect(normal(project.read(name))).toBe(normal(result[name]));
    else expect(project.read(name)).toBe(text?.[name] ?? before);
  }
  if (run.includes("--fix") && !error) await checkSecondFix(project, Object.keys(files), () => gqlex(...run), code);
}

async function checkSecondFix(project, names, fix, firstCode) {
  const before = names.map((name) => project.read(name));
  const { code, all } = await fix();
  expect(all).toContain("Wrote 0 files.");
  expect(code, all).toBe(firstCode);
  expect(names.map((name) => project.read(name))).toEqual(before);
}

/** Every warning and note must have its own entry, in the order in which they are printed. */
function checkWarnings(stderr, listed) {
  const printed = diagnosticsIn(stderr).filter(({ severity }) => severity !== "error");
  expect(printed, `The case lists other warnings than these:\n${stderr}`).toHaveLength(listed.length);
  listed.forEach((parts, index) => {
    for (const part of [parts].flat()) expect(printed[index].text).toContain(part);
  });
}
