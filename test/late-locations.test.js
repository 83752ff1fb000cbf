import { describe, expect, test } from "vitest";
import { Session } from "../dist/bundler/session.js";
import { casesOf, FIXTURE_FILES, projectFor } from "./support/fixtures.js";
import { TestProject } from "./support/project.js";

/** All that a bundler gets for these modules: code and warnings or the error, and then the maps. */
async function modulesOf(project, names, wantsMaps) {
  const session = new Session({ declarations: false }, project.root, [], wantsMaps);
  const results = [];
  for (const name of names) {
    const result = await session
      .transform(project.read(name), project.path(name))
      .catch(({ message }) => ({ message }));
    results.push({ ...result, warnings: session.takeWarnings() });
  }
  return results.map(({ map, ...rest }) => ({ ...rest, mappings: map?.().mappings }));
}

describe("a build that asks for no source maps gives what one with them gives", () => {
  test.each(FIXTURE_FILES)("for the cases of %s", async (file) => {
    for (const { name, files, plan } of casesOf(file)) {
      const project = projectFor({ files, plan });
      const names = Object.keys(files);
      expect(await modulesOf(project, names, false), name).toEqual(await modulesOf(project, names, true));
    }
  });

  test("for text and comments that move from a file into a template", async () => {
    const project = new TestProject({
      "gqlex.yml": {
        steps: [
          { path: "//F[type=frag]", commands: ["merge"] },
          { path: "/query/me/F[type=fragsprd]", commands: ["inline"] },
        ],
      },
      "f.graphql": 'fragment F on User {\n  # above\n  friend( name : "Ann" ) { id }\n  id\n  id # merged\n}',
      "q.js": 'import gql from "graphql-tag";\nexport const Q = gql`query Q {\n  me {\n    id\n    ...F\n  }\n}`;',
    });
    const [late] = await modulesOf(project, ["q.js"], false);
    expect(late.code).toMatch(/# above\s+friend\( name : "Ann" \)/);
    expect([late]).toEqual(await modulesOf(project, ["q.js"], true));
  });

  test("for a document that nests too deeply", async () => {
    const project = new TestProject({ "a.graphql": `\nquery A ${"{ a ".repeat(1100)}${"}".repeat(1100)}` });
    const [late] = await modulesOf(project, ["a.graphql"], false);
    expect(late.message).toMatch(/a\.graphql:2:\d+.*nests deeper/s);
    expect([late]).toEqual(await modulesOf(project, ["a.graphql"], true));
  });

  test("for a plan's function that reads a node's location", async () => {
    const project = new TestProject({
      "gqlex.config.ts": `export default { steps: [{ path: "//query/me", commands: [({ node }) => "at" + node.loc.start + ": me { id }"] }] };`,
      "a.graphql": "query A { me { id } }",
    });
    const [late] = await modulesOf(project, ["a.graphql"], false);
    expect(late.code).toContain("at10:me");
  });
});
