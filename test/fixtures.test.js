import { describe, test } from "vitest";
import { casesOf, FIXTURE_FILES, projectFor } from "./support/fixtures.js";
import { normal } from "./support/project.js";

for (const file of FIXTURE_FILES) {
  describe.concurrent(file, () => {
    for (const fixture of casesOf(file)) test(fixture.name, ({ expect }) => check(fixture, expect));
  });
}

async function check({ files, plan, args = [], result, text, error, warning = [], select }, expect) {
  const project = projectFor({ files, plan });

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
