import { rmSync } from "node:fs";
import { GqlexError } from "gqlex";
import { Project } from "gqlex/project";
import { describe, expect, test } from "vitest";
import { emitModule } from "../src/emit/module.ts";
import { forAll, RUNS } from "./support/for-all.js";
import { generateFiles, generatePlan, generateSchema } from "./support/generate.js";
import { TestProject } from "./support/project.js";

/** All that the outlets would present, or the error. */
function resultOf(project) {
  try {
    const compilation = project.compile();
    const bundled = compilation.documents.map((document) =>
      document.template ? document.textEdits("send") : emitModule(document, { output: "ast", share: true }).code,
    );
    const { definitions, diagnostics, steps } = compilation;
    return [definitions.map(({ text }) => text), compilation.rewrite(), diagnostics, steps, bundled];
  } catch (error) {
    if (error instanceof GqlexError) return error.message;
    throw error;
  }
}

/** The trees of the operations, which are the same objects where the plan did not run again. */
const treesOf = (project) => project.compile().operations.map(({ node }) => node);

test("any series of edits gives the same result as a fresh compile", () => {
  forAll({ runs: RUNS / 4, floor: 0.6 }, ({ draw, files, generated }) => {
    const disk = new TestProject({
      ...files,
      "s.graphqls": generated.sdl,
      "gqlex.json": { schema: "s.graphqls", ...generatePlan(draw) },
    });
    const kept = new Project({ cwd: disk.root });
    let successes = Number(Array.isArray(resultOf(kept)));
    for (let edit = 0; edit < 5; edit++) {
      const name = draw.among([...Object.keys(files), "a.graphql", "d.ts", "gqlex.json", "s.graphqls"]);
      const others = generateFiles(draw, generated);
      const content = {
        "d.ts": draw.among(["// nothing", "gql`query D { id }`", "gql`{`"]),
        "gqlex.json": { schema: "s.graphqls", ...generatePlan(draw) },
        "s.graphqls": generateSchema(draw).sdl,
      }[name];
      if (!content && draw.chance(15)) rmSync(disk.path(name), { force: true });
      else
        disk.write({
          [name]:
            content ?? draw.among([others[name], files[name].replace(/\bp\b/, "q"), files[name]]) + " ".repeat(edit),
        });
      kept.refresh(draw.chance(50) ? [name] : undefined);
      const result = resultOf(kept);
      expect(result).toEqual(resultOf(new Project({ cwd: disk.root, cache: false })));
      successes += Number(Array.isArray(result));
    }
    return successes > 1;
  });
});

/** Steps whose result in one file can depend on another by a name, a letter case or a count. */
const FAR_REACHING = [
  { use: "name-operations" },
  { path: "//query", commands: [{ rename: { to: "Same", unique: true } }] },
  { path: "//*[type=frag name=Shared]", commands: [{ rename: "Other" }], optional: true },
  { path: "//*[type=frag name=Other]", commands: ["remove"], optional: true, emptied: "drop" },
  { path: "//query[name=Extra*]", commands: [{ addChild: "...Shared" }], optional: true },
  { path: "//query[name=Extra*]", commands: [{ ensure: "...Other" }], optional: true },
  { path: "//query[name=extra0]", commands: [{ addChild: "found: id" }] },
  { path: "//query[name=Extra*]/x", commands: [{ extract: "Part" }], optional: true },
  { path: "//query[name=Extra*]/.../p", commands: ["remove"], optional: true, shared: "inline", emptied: "drop" },
];

test("so does any series of edits in a project of many groups, of which only some are run again", () => {
  forAll({ runs: RUNS / 4, floor: 0.33 }, ({ draw, generated, notes }) => {
    const folders = ["one", "two", "three"];
    const files = { "s.graphqls": generated.sdl };
    for (const folder of folders) {
      const isPackage = draw.chance(60);
      if (isPackage) files[`${folder}/package.json`] = "{}";
      for (const [name, text] of Object.entries(generateFiles(draw, generated)))
        files[`${folder}/${name}`] = isPackage ? text : text.replace(/\b[FO]\d/g, `$&${folder}`);
    }
    const steps = [...draw.some(0, 2, () => draw.among(FAR_REACHING)), ...generatePlan(draw).steps.slice(0, 1)];
    files["gqlex.json"] = { schema: "s.graphqls", steps };

    const extraOf = (index) => {
      const [fragment, other] = draw.some(2, 2, () => draw.among(["Shared", "Other"]));
      const name = draw.among([`Extra${index}`, `Extra${index}`, `extra${index}`, "Same", ""]);
      const from = `../${draw.among(folders)}/e0.graphql`;
      return draw.among([
        `fragment ${fragment} on Query { ${draw.among(["p", "p id"])} }`,
        `fragment Shared on Query { p } fragment Other on Query { id }`,
        `query ${name} { p x { id } }`,
        `query ${name} { p }`,
        `query ${name} { id ...${fragment} }`,
        `query ${name} { ...${fragment} } fragment ${other} on Query { p }`,
        `#import "${from}"\nquery ${name} { ...${fragment} }`,
      ]);
    };
    for (const folder of folders) files[`${folder}/e0.graphql`] = extraOf(0);
    const disk = new TestProject(files);
    notes.push(files);

    const kept = new Project({ cwd: disk.root });
    let trees = Array.isArray(resultOf(kept)) ? treesOf(kept) : [];
    let partial = 0;
    for (let edit = 0; edit < 8; edit++) {
      const index = draw.below(3);
      const base = draw.among([`e${index}.graphql`, `e${index}.graphql`, "t.ts", "b.graphql", "package.json"]);
      const name = `${draw.among(folders)}/${base}`;
      const content = {
        "t.ts": `const f = gql\`fragment T on Query { p }\`; gql\`${extraOf(3).replace(/^#.*/, "")} \${f}\``,
        "b.graphql": files[name]?.replace(/\bp\b/, draw.among(["id", "p"])),
        "package.json": "{}",
      }[base];
      const text = draw.chance(20) ? undefined : (content ?? extraOf(index)) + " ".repeat(edit);
      notes.push([name, text]);
      if (text === undefined) rmSync(disk.path(name), { force: true });
      else disk.write({ [name]: text });
      kept.refresh(draw.chance(70) ? [name] : undefined);
      const result = resultOf(kept);
      expect(result).toEqual(resultOf(new Project({ cwd: disk.root, cache: false })));
      if (!Array.isArray(result)) continue;
      const before = new Set(trees);
      trees = treesOf(kept);
      partial += Number(trees.some((tree) => before.has(tree)) && trees.some((tree) => !before.has(tree)));
    }
    return partial > 0;
  });
});

test("an edit leaves alone the documents that have nothing to do with it", () => {
  const disk = new TestProject({
    "gqlex.json": { steps: [{ path: "//.../me", commands: [{ addChild: "id" }] }] },
    "a.graphql": "query A { me { ...F } }",
    "b.graphql": "query B { me { name } }",
    "f.graphql": "fragment F on User { name }",
  });
  const project = new Project({ cwd: disk.root });
  const [a, b] = treesOf(project);
  project.setText("f.graphql", "fragment F on User { email }");
  expect(treesOf(project)[0]).not.toBe(a);
  expect(treesOf(project)[1]).toBe(b);
  expect(project.compile().operations[0].text).toContain("email");
});

test("a step that loses its only match is an error, or matches in another letter case", () => {
  const disk = new TestProject({
    "gqlex.json": { steps: [{ path: "//query/me", commands: [{ addChild: "id" }] }] },
    "a.graphql": "query A { me { name } }",
    "b.graphql": "query B { you { name } }",
  });
  const project = new Project({ cwd: disk.root });
  project.compile();
  project.setText("a.graphql", "query A { other }");
  expect(() => project.compile()).toThrow("[no-match]");
  project.setText("b.graphql", "query B { Me { name } }");
  expect(project.compile().diagnostics.map(({ code }) => code)).toEqual(["letter-case"]);
});

describe("a kept project agrees with a fresh one", () => {
  const USER = { "gqlex.json": { documents: "src/**", steps: [] } };
  const aliasTo = (file) => ({ "tsconfig.json": { compilerOptions: { paths: { "@f": [`./lib/${file}`] } } } });
  test.each(
    Object.entries({
      "when a missing import appears outside the documents": [
        { ...USER, "src/a.graphql": '#import "../lib/f.graphql"\n{ ...F }' },
        { "lib/f.graphql": "fragment F on Query { a }" },
      ],
      "when an alias leads elsewhere": [
        {
          ...USER,
          ...aliasTo("f.graphql"),
          "src/a.ts": 'import F from "@f"; gql`{ ...F } ${F}`',
          "lib/f.graphql": "fragment F on Query { a }",
          "lib/g.graphql": "fragment F on Query { b }",
        },
        aliasTo("g.graphql"),
      ],
      "when a barrel without GraphQL appears": [
        {
          ...USER,
          "src/a.ts": 'import { F } from "./barrel"; gql`{ ...F } ${F}`',
          "lib/f.ts": "export const F = gql`fragment F on Query { a }`",
        },
        { "src/barrel.ts": 'export * from "../lib/f"' },
      ],
      "when an earlier error no longer excuses the plan's": [
        {
          "s.graphqls": "type Query { id: ID a(s: String): Int b(s: Int): Int }",
          "gqlex.json": {
            schema: "s.graphqls",
            steps: [
              { path: "//query", commands: [{ addChild: "id" }] },
              { path: "//.../b", commands: [{ rename: "a" }], optional: true },
            ],
          },
          "o.graphql": "query O($n: Int) { ...F }",
          "f.graphql": "fragment F on Query { a(s: $n) }",
        },
        { "f.graphql": "fragment F on Query { b(s: $n) }\n" },
      ],
    }),
  )("%s", (_, [files, edit]) => {
    for (const paths of [Object.keys(edit), undefined]) {
      const disk = new TestProject(files);
      const kept = new Project({ cwd: disk.root });
      const before = resultOf(kept);
      disk.write(edit);
      expect(kept.refresh(paths)).toBe(true);
      expect(resultOf(kept)).not.toEqual(before);
      expect(resultOf(kept)).toEqual(resultOf(new Project({ cwd: disk.root })));
    }
  });

  test("when a text is saved, and so joins a package", () => {
    const steps = [{ path: "//query", commands: [{ rename: { to: "Same", unique: true } }] }];
    const disk = new TestProject({ "gqlex.json": { steps }, "a.graphql": "{ a }" });
    const project = new Project({ cwd: disk.root });
    project.setText("b.graphql", "{ b }");
    project.add("b.graphql");
    project.compile();
    disk.write({ "b.graphql": "{ b }" });
    project.refresh(["b.graphql"]);
    expect(project.compile().operations.map(({ name }) => name)).toEqual(["Same", "Same2"]);
  });
});

test("a kept project lets go of the documents that were edited away", async () => {
  const disk = new TestProject({
    "s.graphqls": "type Query { me: User } type User { id: ID name: String }",
    "gqlex.json": { schema: "s.graphqls", steps: [{ path: "//.../me", commands: [{ addChild: "id" }] }] },
    "a.graphql": "query A { me { ...F } }",
    "f.graphql": "fragment F on User { name }",
    "c.graphql": "query C { me { name } }",
    "edit.mjs": `import { readFileSync } from "node:fs";
      import { Project } from "gqlex/project";
      const project = new Project();
      const versions = Array.from({ length: 40 }, (_, edit) => {
        const name = edit % 2 ? "a.graphql" : "f.graphql";
        project.setText(name, readFileSync(name, "utf8") + " ".repeat(edit));
        return new WeakRef(project.compile().operations[0].node.origin);
      });
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      console.log(new Set(versions.map((version) => version.deref())).size, project.compile().operations.length);`,
  });
  const [alive, operations] = (await disk.node(["--expose-gc", "edit.mjs"])).stdout.split(" ").map(Number);
  expect(operations).toBe(2);
  expect(alive).toBeLessThan(6);
});

test("a template follows a constant in another file, as that comes, changes and goes", () => {
  const disk = new TestProject({
    "a.js": 'import { N } from "./index.js"; gql`{ a(n: ${N}) }`;',
    "b.js": "gql`query B { b }`;",
  });
  const kept = new Project({ cwd: disk.root });
  const before = treesOf(kept);
  const textAfter = (files) => {
    disk.write(files);
    expect(kept.refresh(Object.keys(files))).toBe(true);
    expect(resultOf(kept)).toEqual(resultOf(new Project({ cwd: disk.root })));
    const [{ isComplete, text }] = kept.compile().operations;
    return isComplete && /n: (\w+)/.exec(text)[1];
  };
  expect(textAfter({ "index.js": 'export * from "./n.js";', "n.js": "export const N = 1;" })).toBe("1");
  expect(textAfter({ "n.js": "export const N = 2; gql`query N { n }`;" })).toBe("2");
  expect(textAfter({ "n.js": "export const N = next();" })).toBe(false);
  expect(treesOf(kept)[1]).toBe(before[1]);
});
