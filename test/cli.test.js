import { chmodSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import Ajv from "ajv";
import { buildSchema, introspectionFromSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { COMMANDS } from "../src/commands/table.ts";
import { writeFiles } from "../src/project/files/write.ts";
import { normal, ROOT, run, SCHEMA, TestProject } from "./support/project.js";

const FILES = {
  "schema.graphql": SCHEMA,
  "gqlex.yml": "schema: schema.graphql\nsteps:\n  - path: //.../User.email\n    commands: [{ rename: primaryEmail }]\n",
  "src/a.graphql": "query A {\n  me {\n    ...F\n  }\n}\n",
  "src/f.graphql": "fragment F on User {\n  mail: email\n}\n",
  "src/b.ts": "export const B = gql`\n  query B {\n    me { email }\n  }\n`;\n",
};
const A = normal("query A { me { ...F } } fragment F on User { mail: primaryEmail }");

describe("select and tree", () => {
  test("places are relative to the working folder, and a named file's fragments resolve in the project", async () => {
    const project = new TestProject(FILES);
    const from = (...args) => project.cli(["select", "//query/me/email", ...args], { cwd: "src" });
    expect((await from()).stdout).toBe("b.ts:3:10 email\nf.graphql:2:3 mail: email\n");
    expect((await from("--count")).stdout).toBe("2\n");
    expect(JSON.parse((await from("a.graphql", "--json")).stdout)).toEqual([
      {
        file: "f.graphql",
        line: 2,
        column: 3,
        type: "fld",
        name: "email",
        alias: "mail",
        path: "//F[type=frag]/email[alias=mail]",
      },
    ]);
  });

  test("a self-contained file is read alone", async () => {
    const project = new TestProject({ "a.graphql": "{ a }", "b.graphql": "{ broken", "gqlex.yml": "[" });
    expect(await project.gqlex("select", "//.../a", "a.graphql")).toMatchObject({
      code: 0,
      stdout: "a.graphql:1:3 a\n",
    });
  });

  test("tree prints each node with its path", async () => {
    const { stdout } = await new TestProject(FILES).gqlex("tree", "src/a.graphql");
    expect(stdout).toMatch(/^ {6}fragsprd F +\/\/query\[name=A\]\/me\/F\[type=fragsprd\]$/m);
  });

  test.each([
    [["selct"], 'Did you mean "select"'],
    [["apply", "--wirte"], '"--write"'],
    [["apply", "--out"], "--out takes DIR"],
    [["apply", "--write", "--check"], "do not go together"],
    [["apply", "nope.graphql"], "Cannot find nope.graphql"],
    [["select", "//a["], "path:1:5"],
    [["manifest"], "apollo, codegen, relay"],
    [["check", "--var", "x"], "NAME=VALUE"],
  ])("%j is an error with a remedy", async (args, part) => {
    expect(await new TestProject(FILES).gqlex(...args)).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(part),
    });
  });
});

describe("apply", () => {
  test("prints documents, and one alone as it is", async () => {
    const project = new TestProject(FILES);
    expect((await project.gqlex("apply")).stdout).toContain("# src/b.ts\nquery B {\n  me { primaryEmail }\n}\n");
    expect((await project.gqlex("apply", "src/f.graphql")).stdout).toBe(
      "fragment F on User {\n  mail: primaryEmail\n}\n",
    );
  });

  test("--diff is a patch that gives what --write gives, and --check tells whether there is one", async () => {
    const [patched, written] = [new TestProject(FILES), new TestProject(FILES)];
    expect(await patched.gqlex("apply", "--check")).toMatchObject({ code: 1, stdout: "src/b.ts\nsrc/f.graphql\n" });
    await run("git", ["init", "-q"], { cwd: patched.root });
    await run("git", ["apply"], { cwd: patched.root, input: (await patched.gqlex("apply", "--diff")).stdout });
    await written.gqlex("apply", "--write");
    for (const name of Object.keys(FILES)) expect(patched.read(name)).toBe(written.read(name));
    expect((await patched.gqlex("apply", "--check")).code).toBe(0);
  });

  test("--out writes self-contained operations, does not read them back, and clears its own stale files", async () => {
    const project = new TestProject({ ...FILES, "out/notes.graphql": "# mine\n" });
    await project.gqlex("apply", "--out", "out");
    expect(normal(project.read("out/A.graphql"))).toBe(A);
    expect((await project.write({ "src/b.ts": "gql`{ version }`" }).gqlex("apply", "--out", "out")).code).toBe(0);
    expect(project.list("out")).toEqual(["A.graphql", "B.graphql", "notes.graphql"]);
    await project.write({ "src/b.ts": "" }).gqlex("apply", "--out", "out");
    expect(project.list("out")).toEqual(["A.graphql", "notes.graphql"]);
  });

  test("--out never overwrites an input", async () => {
    const project = new TestProject({ ...FILES, "src/s.graphql": "query schema { version }" });
    expect((await project.gqlex("apply", "--out", ".")).stderr).toContain("would overwrite schema.graphql");
    expect((await project.gqlex("manifest", "--format", "relay", "--out", "src/s.graphql")).code).toBe(2);
    expect([project.read("schema.graphql"), project.read("src/s.graphql")]).toEqual([
      FILES["schema.graphql"],
      "query schema { version }",
    ]);
  });

  test("reads a document or a payload from standard input or a file", async () => {
    const project = new TestProject({ ...FILES, "p.json": { query: "{ me { email } }", extensions: { a: 1 } } });
    expect((await project.builtCli(["apply", "-"], { input: "{ me { email } }" })).stdout).toBe(
      "{ me { primaryEmail } }",
    );
    const expected = { query: "{ me { primaryEmail } }", extensions: { a: 1 } };
    expect(JSON.parse((await project.gqlex("apply", "p.json")).stdout)).toEqual(expected);
    expect(JSON.parse((await project.cli(["apply", "-"], { input: project.read("p.json") })).stdout)).toEqual(expected);
  });

  test("a payload's numbers stay as they are written", async () => {
    const input = String.raw`{ "query": "query($a: ID) { me { email avatar(size: $a) { url } } }", "extensions": { "_n1": ["_n2", 9007199254740993, 1.0] }, "variables": "{\"a\":1,\"b\":12345678901234567890}" }`;
    const project = new TestProject({ "gqlex.yml": { steps: [{ path: "//.../avatar", commands: ["remove"] }] } });
    const { stdout } = await project.cli(["apply", "-"], { input });
    expect(stdout.replace(/\s/g, "")).toContain(
      String.raw`{"_n1":["_n2",9007199254740993,1.0]},"variables":"{\"b\":12345678901234567890}"`,
    );
  });

  test("--write keeps modes and symbolic links, and a loop of links ends", async () => {
    const project = new TestProject({ ...FILES, ".hidden/real.graphql": "query R { me { email } }" });
    chmodSync(project.path("src/f.graphql"), 0o640);
    symlinkSync("../.hidden/real.graphql", project.path("src/link.graphql"));
    symlinkSync("..", project.path("src/up"));
    symlinkSync("self", project.path("src/self"));
    expect((await project.gqlex("apply", "--write")).stderr).toContain("Wrote 3 files");
    expect(statSync(project.path("src/f.graphql")).mode & 0o777).toBe(0o640);
    expect(lstatSync(project.path("src/link.graphql")).isSymbolicLink()).toBe(true);
    expect(project.read(".hidden/real.graphql")).toContain("primaryEmail");
  });
});

describe("writing", () => {
  const outputs = (project) =>
    ["a", "b"].map((name) => ({ path: project.path(name), content: "new", expected: Buffer.from("old") }));

  test("a file that changed meanwhile is refused, and none is written", async () => {
    const project = new TestProject({ a: "old", b: "edited" });
    await expect(writeFiles(outputs(project), { root: project.root })).rejects.toThrow(
      /Cannot write b: it changed[^]*No file was written/,
    );
    expect([project.read("a"), project.list()]).toEqual(["old", ["a", "b", "package.json"]]);
  });

  test("an interrupt leaves each file whole, and says which were written", async () => {
    const project = new TestProject({ a: "old", b: "old" });
    const signal = {
      get aborted() {
        return project.read("a") === "new";
      },
      throwIfAborted() {
        if (this.aborted) throw new Error("aborted");
      },
    };
    await expect(writeFiles(outputs(project), { root: project.root, signal })).rejects.toThrow(
      /Interrupted[^]*were written: a\./,
    );
    expect([project.read("b"), project.list()]).toEqual(["old", ["a", "b", "package.json"]]);
  });
});

describe("files as people save them", () => {
  const text = '# é 🙂\nquery Q {\n\tsearch(text: "é🙂") { ... on User {\n\t\temail\n\t} }\n}';
  const forms = {
    "a byte-order mark": (content) => Buffer.from(`\uFEFF${content}`),
    "UTF-16 LE": (content) => Buffer.from(`\uFEFF${content}`, "utf16le"),
    "UTF-16 BE": (content) => Buffer.from(`\uFEFF${content}`, "utf16le").swap16(),
    "UTF-16 without a mark": (content) => Buffer.from(content, "utf16le"),
    CRLF: (content) => Buffer.from(content.replaceAll("\n", "\r\n")),
    CR: (content) => Buffer.from(content.replaceAll("\n", "\r")),
  };

  test.each(Object.keys(forms))("%s", async (name) => {
    const saved = forms[name];
    const plan = "schema: schema.graphql\nsteps:\n  - path: //.../User.email\n    commands: [{ addSibling: id }]\n";
    const script = (inner) => `gql\`${inner.replace("query Q", "query R")}\`;`;
    const project = new TestProject({
      "schema.graphql": saved(SCHEMA),
      "gqlex.yml": saved(plan),
      "a.graphql": saved(text),
      "b.ts": saved(script(text)),
    });
    expect((await project.gqlex("select", "//.../email")).stdout).toBe("a.graphql:4:3 email\nb.ts:4:3 email\n");
    await project.gqlex("apply", "--write");
    const after = text.replace("email", "email\n\t\tid");
    expect(readFileSync(project.path("a.graphql"))).toEqual(saved(after));
    expect(readFileSync(project.path("b.ts"))).toEqual(saved(script(after)));
  });

  test("bytes that cannot be decoded are never rewritten", async () => {
    const bytes = Buffer.from("{ me { email } }\n# caf\xe9", "latin1");
    const project = new TestProject({ ...FILES, "l.graphql": bytes, "other.js": Buffer.from("// caf\xe9", "latin1") });
    const { code, stderr } = await project.gqlex("apply", "--write");
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^l\.graphql:2:6: error: The file is not UTF-8/)]);
    expect(stderr).not.toContain("other.js");
    expect(readFileSync(project.path("l.graphql"))).toEqual(bytes);
  });

  test.each([true, false])("introspection JSON, with data: %s", async (wrapped) => {
    const result = introspectionFromSchema(buildSchema(SCHEMA));
    const project = new TestProject({ ...FILES, "s.json": wrapped ? { data: result } : result });
    expect((await project.gqlex("select", "//.../*[deprecated]", "--schema", "s.json", "--count")).stdout).toBe("2\n");
  });
});

describe("check", () => {
  const files = { ...FILES, "src/c.graphql": "query A { me { nope } }\nquery C { me { primaryEmail } }" };

  test("lists steps and warnings, which fail only under --strict", async () => {
    const project = new TestProject(files);
    const { code, stdout } = await project.gqlex("check");
    expect(code).toBe(0);
    for (const part of [
      "gqlex.yml:3:5: step 1, //.../User.email: 2 matches",
      'field "nope"',
      "a different operation",
      '"C" is the same operation as "B"',
    ]) {
      expect(stdout).toContain(part);
    }
    expect((await project.gqlex("check", "--strict")).code).toBe(1);
    expect((await new TestProject(FILES).gqlex("check", "--strict")).code).toBe(0);
  });

  test("prints JSON and GitHub annotations, for errors too", async () => {
    const project = new TestProject({ ...files, "gqlex.yml": "schema: schema.graphql" });
    const { diagnostics } = JSON.parse((await project.gqlex("check", "--format", "json")).stdout);
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ severity: "warning", code: "deprecated", file: "src/b.ts", line: 3, column: 10 }),
    );
    const broken = await project.write({ "a,b.graphql": "{" }).gqlex("check", "--format", "github");
    expect(broken).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(
        /^::error file=a%2Cb.graphql,line=1,col=2,title=.*::Syntax Error.*%0A.*\n::warning /,
      ),
    });
    // The other files keep their warnings.
    expect(broken.stdout.match(/^::warning /gm)).toHaveLength(3);
  });
});

describe("synth", () => {
  const files = {
    "schema.graphql": "scalar Day type Query { on(day: Day!): Int } type Mutation { go: Int }",
    "gqlex.yml": { schema: "schema.graphql", scalars: { Day: ["2020-02-29"] } },
    "a.graphql": "query On($day: Day!) { on(day: $day) } mutation Go { go }",
  };

  test("writes the same bytes for a seed, with the plan's scalars and no mutation", async () => {
    const project = new TestProject(files);
    const made = async (out, seed) => {
      const { stderr } = await project.gqlex("synth", "--count", "6", "--seed", seed, "--out", out);
      expect(stderr).toContain("1 of the schema's 2 fields");
      return project.list(out).map((name) => project.read(`${out}/${name}`));
    };
    const texts = await made("a", "1");
    expect(texts).toHaveLength(6);
    expect(await made("b", "1")).toEqual(texts);
    expect(await made("c", "2")).not.toEqual(texts);
    for (const text of texts)
      expect(JSON.parse(text)).toMatchObject({
        query: expect.stringMatching(/^query/),
        variables: { day: "2020-02-29" },
      });
  });

  test("tells of an earlier run's files that stay", async () => {
    const project = new TestProject(files);
    expect((await project.gqlex("synth", "--count", "5", "--out", "a")).stderr).not.toContain("also holds");
    expect((await project.gqlex("synth", "--count", "2", "--out", "a")).stderr).toContain(
      "also holds 3 numbered files",
    );
  });

  test("has mutations on request", async () => {
    expect((await new TestProject(files).gqlex("synth", "--mutations")).stdout).toContain('"mutation Go');
  });
});

describe("init and the JSON Schema", () => {
  const schema = JSON.parse(readFileSync(`${ROOT}/plan.schema.json`, "utf8"));
  const isPlan = new Ajv({ strict: false }).compile(schema);

  test("init finds the schema, writes a plan that checks, and does not overwrite", async () => {
    const { "gqlex.yml": _, ...rest } = FILES;
    const project = new TestProject(rest);
    await project.gqlex("init");
    expect(parse(project.read("gqlex.yml"))).toEqual({ schema: "schema.graphql", steps: [] });
    expect((await project.gqlex("check")).code).toBe(0);
    expect((await project.gqlex("init")).code).toBe(2);
    mkdirSync(project.path("app"));
    await project.cli(["init"], { cwd: "app" });
    expect(parse(project.read("app/gqlex.yml"))).toEqual({ steps: [{ use: "../gqlex.yml" }] });
  });

  test("the JSON Schema knows every command and preset, and refuses a wrong plan", async () => {
    const { PRESETS } = await import("../src/plan/compile/presets.generated.ts");
    const [bare, withArgument] = schema.definitions.command.oneOf;
    expect([...bare.enum, ...Object.keys(withArgument.properties)].toSorted()).toEqual(
      Object.keys(COMMANDS).toSorted(),
    );
    expect(schema.definitions.use.properties.use.examples).toEqual(Object.keys(PRESETS));
    for (const plan of [...Object.values(PRESETS), parse(FILES["gqlex.yml"])]) expect(isPlan(plan)).toBe(true);
    expect(isPlan({ steps: [{ path: "//a", commands: ["remvoe"] }] })).toBe(false);
  });
});
