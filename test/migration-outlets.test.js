// A migration gives the same operations in the library, in a kept project, under Code Generator and in a bundle.
import { select, SyntaxBuilder, transform, TransformBuilder, traverse } from "gqlex";
import { loadPlan, Project } from "gqlex/project";
import { Kind, parse, print } from "graphql";
import { expect, test } from "vitest";
import { BUNDLERS, importBundle } from "./support/bundlers.js";
import { normal, TestProject } from "./support/project.js";

const from = `type Query { films(year: Int, format: Format): [Film!]! } type Film { name: String } enum Format { VHS DVD }`;
const schema = `type Query { films(where: Where): Titles! } type Titles { nodes: [Title!]! } type Title { name: String }
  input Where { year: Year format: Format } enum Format { TAPE DVD } scalar Year`;
const SOURCE = `query Films($year: Int = 1999, $format: Format = VHS) { films(year: $year, format: $format) { ...Row } }
fragment Row on Film { name }`;
const RESULT = normal(`query Films($year: Year = 1999, $format: Format = TAPE) {
  films(where: { year: $year, format: $format }) { nodes { ...Row } }
}
fragment Row on Title { name }`);

const { steps } = new TransformBuilder()
  .rename(String(new SyntaxBuilder().anyDepth().enumValue("VHS").build()), "TAPE")
  .move("//.../Query.films/*[type=arg]", "where")
  .wrap("//.../Query.films", "nodes {}")
  .retype("//*[type=frag]", "Title")
  .retype("//query/*[type=var]", "auto")
  .build();

const projectWith = (files) =>
  new TestProject({
    "old.graphql": from,
    "new.graphql": schema,
    "films.graphql": SOURCE,
    "gqlex.yml": { from: "old.graphql", schema: "new.graphql", steps },
    ...files,
  });

test("transform migrates text and nodes alike, and leaves its input as it was", () => {
  const document = parse(SOURCE);
  expect(normal(transform(SOURCE, { steps }, { from, schema }))).toBe(RESULT);
  const result = transform(document, { steps }, { from, schema });
  expect([normal(result), normal(document)]).toEqual([RESULT, normal(SOURCE)]);
  const [argument] = result.definitions[0].selectionSet.selections[0].arguments;
  expect([argument.kind, argument.value.fields[0].kind]).toEqual([Kind.ARGUMENT, Kind.OBJECT_FIELD]);
});

test("transform reads from only for a loaded plan, and never goes on without it", () => {
  expect(normal(transform(SOURCE, loadPlan(projectWith().path("gqlex.yml")), { schema }))).toBe(RESULT);
  expect(() => transform(SOURCE, { from: "old.graphql", steps }, { schema })).toThrow('old.graphql as "from"');
});

test("select gives inputs with their values and own paths, and traverse passes over them", () => {
  const text = "{ pics(where: { any: [{ format: PNG }, { format: GIF }] }) }";
  const matches = select(text, new SyntaxBuilder().anyDepth().inputField("format").enumValue().build());
  expect(matches.map(({ type, value, parent }) => [type, value, parent.parent.value])).toEqual(
    ["PNG", "GIF"].map((name) => ["enum", name, [{ format: "PNG" }, { format: "GIF" }]]),
  );
  expect(select(text, matches[1].parent.path).map(({ node }) => print(node))).toEqual(["format: GIF"]);
  const types = [];
  traverse(text, { enter: ({ type }) => void types.push(type) });
  expect(types).toEqual(["doc", "query", "fld", "arg"]);
});

test("a function decides on input fields and enum values", () => {
  const plan = new TransformBuilder()
    .run("//.../*[type=infld|enum]", ({ type, name, node }) =>
      name === "old" ? "delete" : type === "enum" ? { ...node, value: name.toUpperCase() } : "keep",
    )
    .build();
  expect(transform("{ pics(where: { old: a, any: [png, gif] }) }", plan)).toBe("{ pics(where: { any: [PNG, GIF] }) }");
});

test("a kept project follows an edit of the old schema", () => {
  const files = projectWith();
  const project = new Project({ cwd: files.root });
  expect(normal(project.compile().operations[0].text)).toBe(RESULT);
  files.write({ "old.graphql": from.replace("type Query", "schema { query: Root } type Root") });
  expect(project.refresh([files.path("old.graphql")])).toBe(true);
  expect(() => project.compile()).toThrow("selects nothing");
});

test("Code Generator's types and typed paths are those of the migrated operation", async () => {
  const project = projectWith({
    "codegen.yml": {
      schema: "new.graphql",
      documents: "films.graphql",
      generates: { "out.ts": { plugins: ["gqlex/codegen"] } },
      config: { skipDocumentsValidation: true },
    },
  });
  const { code, all } = await project.codegen();
  expect(code, all).toBe(0);
  const { FilmsDocument, FilmsPaths } = await project.load("out.ts");
  expect(normal(FilmsDocument)).toBe(RESULT);
  expect(select(FilmsDocument, FilmsPaths.films.nodes.name)).toHaveLength(1);
});

test("a bundle has the migrated operation", async () => {
  const project = projectWith({ "main.js": 'export { default } from "./films.graphql";' });
  await BUNDLERS.vite(project, "main.js");
  expect(normal((await importBundle(project)).default)).toBe(RESULT);
});
