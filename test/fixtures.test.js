import { readdirSync, readFileSync } from "node:fs";
import { versionInfo } from "graphql";
import { describe, test } from "vitest";
import { parse, stringify } from "yaml";
import { normal, SCHEMA, TestProject } from "./support/project.js";

const folder = new URL("fixtures/", import.meta.url);

for (const file of readdirSync(folder).filter((name) => name.endsWith(".yml"))) {
  describe.concurrent(file, () => {
    const cases = parse(readFileSync(new URL(file, folder), "utf8"));
    for (const fixture of cases.filter(({ graphql = 16 }) => graphql <= versionInfo.major)) {
      test(fixture.name, ({ expect }) => check(fixture, expect));
    }
  });
}

async function check({ files, plan, args = [], result, text, error, warning = [], select }, expect) {
  const planText = typeof plan === "object" ? stringify(plan) : plan;
  const project = new TestProject({
    ...(planText?.includes("schema.graphql") && { "schema.graphql": SCHEMA }),
    ...(planText && { "gqlex.yml": planText }),
    ...files,
  });

  if (select) {
    for (const [path, places] of select) {
      const { code, stdout, stderr } = await project.gqlex("select", path, "--json");
      expect(code, `${path}\n${stderr}`).toBe(places.length > 0 ? 0 : 1);
      const found = JSON.parse(stdout).map(({ file, line, column }) =>
        `${file}:${line}:${column}`.replace(/^a\.graphql:/, ""),
      );
      expect(found, path).toEqual(places);
    }
    return;
  }

  const { code, stderr } = await project.gqlex("apply", "--write", ...args);
  expect(code, stderr).toBe(error ? 2 : 0);
  expect(stderr).not.toMatch(/^\s+at |fault of its own|_gqlex_/m);
  for (const part of error ?? warning) expect(stderr).toContain(part);
  for (const [name, before] of Object.entries(files)) {
    if (result?.[name] !== undefined) expect(normal(project.read(name))).toBe(normal(result[name]));
    else expect(project.read(name)).toBe(text?.[name] ?? before);
  }
}
