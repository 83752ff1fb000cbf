// What --write leaves is judged by the project's own tools.

import { buildSchema, introspectionFromSchema, validate } from "graphql";
import { expect, test } from "vitest";
import { SCHEMA, TestProject, TSCONFIG } from "./support/project.js";

const withPrettier = (files) => new TestProject(files).installPrettier();

test("the project's Prettier formats the files that it had formatted, with its configuration", async () => {
  const query = (name) =>
    `query ${name} {\n    me {\n        friends(\n            first: 1\n            after: "a long cursor"\n        ) {\n            id\n        }\n    }\n}\n`;
  const project = withPrettier({
    ".prettierrc": '{ "printWidth": 40, "tabWidth": 4 }',
    ".prettierignore": "ignored.graphql",
    "gqlex.yml": { steps: [{ path: "//.../after[type=arg]", commands: ["remove"] }] },
    "formatted.graphql": query("A"),
    "ignored.graphql": query("B"),
    "untidy.graphql": `${query("C")}\n\n`,
  });
  const { stdout: patch } = await project.gqlex("apply", "--diff");
  expect((await project.gqlex("apply", "--write")).all).not.toContain("warning");
  expect(project.read("formatted.graphql")).toContain("friends(first: 1) {");
  expect(patch).toContain("+        friends(first: 1) {");
  for (const name of ["ignored.graphql", "untidy.graphql"]) expect(project.read(name)).toContain("friends(\n");
});

test("a Prettier that fails costs the formatting, and not the edit", async () => {
  const project = withPrettier({
    ".prettierrc": '{ "plugins": ["prettier-plugin-missing"] }',
    "gqlex.yml": { steps: [{ use: "add-typename" }] },
    "a.graphql": "{ me { id } }",
  });
  const { code, all } = await project.gqlex("apply", "--write");
  expect([code, project.read("a.graphql")]).toEqual([0, "{ me { id __typename } }"]);
  expect(all).toContain("The project's Prettier fails on a.graphql");
});

test("scripts compile, pass Prettier and send valid requests after their imports changed", async () => {
  const script = (imports, name, text, ...brought) =>
    `import gql from "graphql-tag";\n${imports}\nexport const ${name} = gql\`${text} ${brought.map((one) => `\${${one}}`).join(" ")}\`;\n`;
  const project = withPrettier({
    "schema.graphql": SCHEMA,
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, noUnusedLocals: true } },
    "pic.ts": script("", "PIC", "fragment Pic on Image { url }"),
    "basket.ts": script("", "BASKET", "fragment Basket on User { cart { id } }"),
    "card.ts": script('import { PIC } from "./pic";', "CARD", "fragment Card on User { avatar { ...Pic } }", "PIC"),
    "me.ts": script('import { CARD } from "./card";', "ME", "query Me { me { ...Card } }", "CARD"),
    ".prettierignore": "",
    "gqlex.yml": {
      schema: "schema.graphql",
      steps: [
        { path: "//query/me/Card[type=fragsprd]", commands: ["inline"] },
        { path: "//query/me", commands: [{ addChild: "...Basket" }] },
      ],
    },
  });
  const prettier = (flag) => project.node(["node_modules/prettier/bin/prettier.cjs", flag, "*.ts"]);
  expect((await prettier("--write")).code).toBe(0);
  expect((await project.gqlex("apply", "--write")).all).toBe("Wrote 1 file.\n");
  expect(project.read("me.ts")).not.toContain("fragment");
  expect((await prettier("--check")).code).toBe(0);
  expect((await project.tsc()).all).toBe("");
  expect(validate(buildSchema(SCHEMA), (await project.load("me.ts")).ME)).toEqual([]);
});

test("fit takes an older server's introspection types from its introspection result", async () => {
  const result = introspectionFromSchema(buildSchema(SCHEMA));
  const directive = result.__schema.types.find(({ name }) => name === "__Directive");
  directive.fields = directive.fields.filter(({ name }) => name !== "isRepeatable");
  const project = new TestProject({
    "old.json": result,
    "gqlex.yml": { schema: "old.json", steps: [{ use: "fit-schema" }] },
    "a.graphql": "{ __schema { directives { name isRepeatable } } }",
  });
  expect((await project.gqlex("apply")).stdout).toBe("{ __schema { directives { name } } }");
});
