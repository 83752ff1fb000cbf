// Holds gqlex's reading of file names, globs and ignore rules to that of the tools which own them.
import { generateSearchPlaces, loadContext } from "@graphql-codegen/cli";
import { GraphQLFileLoader } from "@graphql-tools/graphql-file-loader";
import { loadDocuments } from "@graphql-tools/load";
import { compile } from "gqlex/project";
import { loadConfig } from "graphql-config";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { GRAPHQL_CONFIG_FILES } from "../src/project/config/tools/graphql-config.ts";
import { run, SCHEMA, TestProject } from "./support/project.js";

const SETTINGS = { schema: "api.graphqls", documents: "in/*.graphql" };
const FILES = {
  "api.graphqls": SCHEMA,
  "in/a.graphql": "query In { me { email } }",
  "out/b.graphql": "query Out { me { email } }",
};

function configFile(name, key, value) {
  const json = JSON.stringify(value);
  if (name === "package.json") return { [name]: { [key]: value } };
  if (name.endsWith(".toml"))
    return { [name]: Object.entries(value).reduce((text, [one, given]) => `${text}${one} = "${given}"\n`, "") };
  if (/\.c?[jt]s$/.test(name) && !name.endsWith(".ts"))
    return { "package.json": {}, [name]: `module.exports = ${json};` };
  if (/\.m?[jt]s$/.test(name)) return { [name]: `export default ${json};` };
  return { [name]: /\.ya?ml$/.test(name) ? stringify(value) : json };
}

/** A typed path matches only with a schema, so this shows both the schema and the documents. */
function editedIn({ root }) {
  const plan = { steps: [{ path: "//.../User.email", commands: [{ alias: "mail" }] }] };
  return compile({ cwd: root, plan }).operations.map(({ name }) => name);
}

describe("a configuration is found", () => {
  const codegen = { ...SETTINGS, generates: { "types.ts": { plugins: [] } } };

  test.each(generateSearchPlaces("codegen"))("as Code Generator's %s", (name) => {
    expect(editedIn(new TestProject({ ...FILES, ...configFile(name, "codegen", codegen) }))).toEqual(["In"]);
  });

  test.each(GRAPHQL_CONFIG_FILES)("as graphql-config's %s", (name) => {
    expect(editedIn(new TestProject({ ...FILES, ...configFile(name, "graphql", SETTINGS) }))).toEqual(["In"]);
  });

  test("in the file that graphql-config takes of several", async () => {
    const names = GRAPHQL_CONFIG_FILES.filter((name) => /(json|ya?ml|rc)$/.test(name) && !name.includes("qlconfig"));
    for (const index of names.keys()) {
      const project = new TestProject({ "api.graphqls": SCHEMA });
      for (const [rank, name] of names.slice(index).entries()) {
        project.write(configFile(name, "graphql", { ...SETTINGS, documents: `q${rank}.graphql` }));
        project.write({ [`q${rank}.graphql`]: `query q${rank} { me { email } }` });
      }
      const { documents } = (await loadConfig({ rootDir: project.root })).getDefault();
      expect(editedIn(project)).toEqual([documents.replace(".graphql", "")]);
    }
  });

  test("with the variables that Code Generator fills in", async () => {
    const project = new TestProject({
      ...FILES,
      "codegen.yml":
        "schema: ${GQLEX_UNSET:api}.graphqls\ndocuments: '${GQLEX_UNSET:\"out\"}/*.graphql'\ngenerates: {}",
    });
    const { documents } = (await loadContext(project.path("codegen.yml"))).getConfig();
    expect(documents).toBe("out/*.graphql");
    expect(editedIn(project)).toEqual(["Out"]);
  });
});

/** A file for each name, whose operation is named by its index. */
const filesFor = (names) => Object.fromEntries(names.map((name, index) => [name, `query q${index} { a }`]));
const readIn = ({ root }, names) =>
  compile({ cwd: root, plan: false })
    .operations.map(({ name }) => names[name.slice(1)])
    .toSorted();

describe("globs name the files that they name for Code Generator", () => {
  const names = [
    "a.graphql",
    "src/a.graphql",
    "src/b.gql",
    "src/.dot.graphql",
    "src/.hidden/a.graphql",
    "src/old/a.graphql",
    "src/old/deep/a.graphql",
    "src/new/a.test.graphql",
    "src/[id]/a.graphql",
    "lib/a.graphql",
    "lib/old/a.graphql",
  ];
  test.each([
    [["**/*.graphql"]],
    [["./src/**/*.{graphql,gql}"]],
    [["{src,lib}/*.graphql"]],
    [["{src/old,lib}/**/*.graphql"]],
    [["src/**/!(*.test).graphql"]],
    [["src/**/*.(graphql|gql)"]],
    [["src/**/*.@(graphql|gql)"]],
    [["src/*/*.graphql"]],
    [["src/.hidden/*.graphql"]],
    [["src/?.g*"]],
    [["src/**/*.graphql", "!src/old"]],
    [["src/**/*.graphql", "!src/old/*"]],
    [["src/**/*.graphql", "!./src/old/**/*"]],
    [["**/*.graphql", "!**/old/**"]],
    [["**/*.graphql", "!**/old"]],
    [["!src/new/**", "src/**/*.graphql"]],
    [["src/**/*.graphql", "!**/*.test.graphql", "a.graphql"]],
  ])("%j", async (documents) => {
    const project = new TestProject({ ...filesFor(names), "codegen.json": { documents, generates: {} } });
    const loaded = await loadDocuments(documents, { cwd: project.root, loaders: [new GraphQLFileLoader()] });
    const theirs = loaded.map(({ document }) => names[document.definitions[0].name.value.slice(1)]).toSorted();
    expect(theirs.length).toBeGreaterThan(0);
    expect(readIn(project, names)).toEqual(theirs);
  });
});

describe("ignore rules leave the files that they leave for git", () => {
  const names = [
    "a.graphql",
    "Build/a.graphql",
    "build/a.graphql",
    "src/a.graphql",
    "src/b.graphql",
    "src/build/a.graphql",
  ];
  test.each([
    ["a folder, in its letter case", { ".gitignore": "build/" }],
    ["a folder, in any case under core.ignoreCase", { ".gitignore": "build/" }, ["config", "core.ignoreCase", "true"]],
    ["an anchored rule", { ".gitignore": "/build\n/a.graphql" }],
    ["a nearer file's exception", { ".gitignore": "a.graphql", "src/.gitignore": "!a.graphql" }],
    ["an exception in an ignored folder", { ".gitignore": "src/\n!src/a.graphql" }],
    ["CRLF, comments and trailing spaces", { ".gitignore": "# a.graphql\r\nb.graphql  \r\n" }],
    ["the repository's own exclusions", { ".git/info/exclude": "src/*.graphql" }],
    ["a tracked file", { ".gitignore": "src/" }, ["add", "--force", "src/b.graphql"]],
  ])("%s", async (_, rules, command) => {
    const project = new TestProject(filesFor(names));
    const git = (...args) => run("git", ["-c", "core.excludesFile=", ...args], { cwd: project.root });
    await git("init");
    project.write(rules);
    if (command) await git(...command);
    const { stdout } = await git("ls-files", "--cached", "--others", "--exclude-standard");
    const theirs = stdout.split("\n").filter((name) => names.includes(name));
    expect(theirs.length).toBeGreaterThan(0);
    expect(theirs.length).toBeLessThan(names.length);
    expect(readIn(project, names)).toEqual(theirs.toSorted());
  });
});

test("a use in a hidden folder is reported, unless git ignores it", async () => {
  const template = "gql`query Story { me { email } }`;";
  const project = new TestProject({
    ...FILES,
    "gqlex.yml": { steps: [{ path: "//.../email", commands: [{ alias: "mail" }] }] },
    ".gitignore": ".cache",
    ".storybook/mocks.js": template,
    ".cache/copy.js": template,
  });
  await run("git", ["init"], { cwd: project.root });
  const { all } = await project.gqlex("apply", "--write");
  expect(all.match(/^.*\[uncovered\]/gm)).toEqual([
    expect.stringMatching(/^\.storybook.mocks\.js:1:24.*hidden folder/),
  ]);
});
