import { rmSync, utimesSync } from "node:fs";
import { basename } from "node:path";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Transformer } from "../src/emit/transformer/transformer.ts";
import { BUNDLERS, plugin, WEBPACKS } from "./support/bundlers.js";
import { TestProject } from "./support/project.js";

const SCHEMA = "type Query { me: User n: Int } type User { name: String mail: String } type Other { a: Int }";
const PLAN = { schema: "schema.graphql", documents: "src/**", steps: [{ use: "add-id" }, { use: "add-typename" }] };
const exporting = (...names) =>
  names.map((name, index) => `export * as m${index} from "./${name}";`).join("\n") + '\nimport "./plain.js";';
const FILES = {
  "schema.graphql": SCHEMA,
  "gqlex.yml": PLAN,
  "tsconfig.json": {},
  "src/main.js": exporting("a.graphql", "b.graphql", "c.js", "d.graphql", "own.js"),
  "src/a.graphql": "query A { me { ...F } }",
  "src/b.graphql": "query B { n }",
  "src/c.js": "export const C = /* GraphQL */ `query C { me { ...F } }`;",
  "src/d.graphql": "query D { me { ...F mail } }",
  "src/f.graphql": "fragment F on User { name }",
  "src/own.js": "const own = String.raw; export default own`query Own { me { name } }`;",
  "src/plain.js": "globalThis.plain = 1;",
};

let clock = Math.floor(Date.now() / 1000) - 100_000;

/** null deletes a file. Bundlers trust no cache of a file that is very new, so `isOld` dates the files back. */
function save(project, files, isOld = true) {
  for (const [name, content] of Object.entries(files)) {
    if (content === null) rmSync(project.path(name));
    else if (project.write({ [name]: content }) && isOld) utimesSync(project.path(name), (clock += 10), clock);
  }
  return project;
}

function projectWith(files) {
  const present = Object.entries({ ...FILES, ...files }).filter(([, content]) => content !== null);
  return save(new TestProject(), { "package.json": { name: "project" }, ...Object.fromEntries(present) });
}

/** Runs after gqlex, and notes each module that is built. */
const SPY = `module.exports = function (code) { this.getOptions().note(this.resourcePath); return code; };`;

/** `tilde` is the folder that `~` stands for. */
function withAliasIn(project, { resolve: { tilde, ...resolve } = {}, ...rest }) {
  return tilde ? { ...rest, resolve: { ...resolve, alias: { "~": project.path(tilde) } } } : rest;
}

async function compilerFor(
  name,
  project,
  { use = "plugin", options, note = () => {}, rules = [], others = [], out, ...more },
) {
  const files = /\.(graphql|js)$/;
  if (!project.has("spy.cjs")) save(project, { "spy.cjs": SPY });
  const spy = { test: files, enforce: "post", loader: project.path("spy.cjs"), options: { note } };
  const listings = { plugin: 1, twice: 2, loader: 0 }[use];
  return (await WEBPACKS[name]())({
    mode: "development",
    devtool: "source-map",
    context: project.root,
    entry: "./src/main.js",
    output: { path: project.path(out), library: { type: "commonjs2" } },
    optimization: { emitOnErrors: true },
    module: {
      rules: [
        spy,
        ...rules.map((rule) => withAliasIn(project, rule)),
        ...(listings ? [] : [{ test: files, loader: "gqlex/loader", options }]),
      ],
    },
    plugins: await Promise.all([
      ...Array.from({ length: listings }, () => plugin(name, { manifest: "relay", ...options })),
      ...others,
    ]),
    ...withAliasIn(project, more),
  });
}

const declarationsIn = (project) => project.list("src").filter((name) => name.endsWith(".d.ts"));

/** All that a build gives. The code of one with errors has their stacks. */
function resultOf(stats, project, out) {
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  const texts = (list) => list.map(({ message }) => message.replaceAll(/\n[\s│]*at .*/g, "")).toSorted();
  const read = (folder, names) => Object.fromEntries(names.map((name) => [name, project.read(`${folder}/${name}`)]));
  return {
    errors: texts(errors),
    warnings: texts(warnings),
    files: errors.length === 0 && read(out, project.list(out)),
    declarations: errors.length === 0 && read("src", declarationsIn(project)),
  };
}

async function buildOnce(name, project, settings) {
  const compiler = await compilerFor(name, project, settings);
  const result = resultOf(await promisify(compiler.run).call(compiler), project, settings.out);
  await promisify(compiler.close).call(compiler);
  return result;
}

const onDisk = (name, project) =>
  name === "webpack"
    ? { type: "filesystem", cacheDirectory: project.path(".cache") }
    : { type: "persistent", storage: { type: "filesystem", directory: project.path(".cache") } };

/** Each returns a function that saves files and gives the result of the next build. */
const CACHES = {
  async "watch mode"(name, project, settings) {
    const compiler = await compilerFor(name, project, { ...settings, cache: true });
    let watching;
    let [started, last] = [0];
    compiler.hooks.watchRun.tap("test", () => void started++);
    onTestFinished(() => promisify(watching.close).call(watching));
    const done = (_, stats) => (last = { number: started, result: resultOf(stats, project, "out") });
    return async (files, _, fresh) => {
      const before = started;
      save(project, files, false);
      watching ??= compiler.watch({ aggregateTimeout: 50 }, done);
      const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
      await eventually(() => expect(last?.number).toBeGreaterThan(before));
      // That build may have begun for a declaration file, before the watcher had seen these.
      const expected = await fresh();
      await eventually(() => expect(last.result).toEqual(expected));
      return last.result;
    };
  },
  async "repeated runs"(name, project, settings) {
    const compiler = await compilerFor(name, project, { ...settings, cache: true });
    onTestFinished(() => promisify(compiler.close).call(compiler));
    return async (files) => {
      save(project, files);
      // Rspack looks at no file that it is not told of. gqlex looks at its own.
      const modifiedFiles = new Set("src/main.js" in files ? [project.path("src/main.js")] : []);
      const stats = await promisify((done) => compiler.run(done, { modifiedFiles }))();
      return resultOf(stats, project, "out");
    };
  },
  // A new compiler has a new plugin, which knows no more than one in a new process.
  "a cache on the disk": (name, project, settings) => (files, more) =>
    buildOnce(name, save(project, files), { ...settings, ...more, cache: onDisk(name, project) }),
};

/**
 * A step has the files to save, the modules that it must build, and optionally other settings and a text that the
 * result `shows`. After each, the result is that of a build without a cache.
 */
async function follow(name, kind, { files, steps, ...settings }) {
  const project = projectWith(files);
  const built = new Set();
  const note = (path) => built.add(basename(path));
  const next = await CACHES[kind](name, project, { ...settings, note, out: "out" });
  for (const [index, [edit, rebuilt, { shows, ...more } = {}]] of [[{}], ...steps].entries()) {
    built.clear();
    let expected;
    const fresh = () => (expected ??= buildOnce(name, project, { ...settings, ...more, cache: false, out: ".fresh" }));
    const result = await next(edit, more, fresh);
    const names = [...built].toSorted();
    expect(result, `step ${index}`).toEqual(await fresh());
    if (shows) expect(JSON.stringify(result), `step ${index}`).toContain(shows);
    else expect(result.errors, `step ${index}`).toEqual([]);
    // A watcher may build a file twice for one save, and so count it for the next step too.
    const late = kind === "watch mode" ? Object.keys(steps[index - 2]?.[0] ?? {}).map((one) => basename(one)) : [];
    const wanted = rebuilt?.split(" ").filter(Boolean);
    const counted = names.filter((one) => wanted?.includes(one) || !late.includes(one));
    if (wanted) expect(counted, `step ${index}`).toEqual(wanted);
  }
}

const STORIES = {
  "edits of operations, fragments, the schema and the plan": {
    steps: [
      [{ "src/a.graphql": "query A { n me { ...F } }" }, "a.graphql"],
      // The modules of a.graphql and d.graphql import the fragment, and the script has a copy.
      [{ "src/f.graphql": "fragment F on User { name mail }" }, "c.js f.graphql"],
      [{ "src/unused.graphql": "query Unused { n }" }, ""],
      [{ "schema.graphql": SCHEMA.replace("a: Int", "b: Int") }, ""],
      [{ "schema.graphql": SCHEMA.replace("name:", "id: ID name:") }, "a.graphql c.js d.graphql f.graphql"],
      [{ "gqlex.yml": { ...PLAN, tags: ["own"] } }, undefined, { shows: "Own { me { name id" }],
      [{ "gqlex.yml": null }],
      [{ "src/b.graphql": "query B { b: n }" }, "b.graphql"],
      [{ "gqlex.yml": PLAN }, undefined, { shows: "gqlex:applied" }],
    ],
  },
  "a fragment that moves, and errors that come and go": {
    steps: [
      [{ "src/g.graphql": FILES["src/f.graphql"], "src/f.graphql": null }, "a.graphql d.graphql g.graphql"],
      [{ "src/h.graphql": "fragment F on User { mail }" }, undefined, { shows: "error" }],
      [{ "src/g.graphql": null }],
      [{ "src/h.graphql": "fragment F on User {" }, undefined, { shows: "h.graphql:1" }],
      [{ "src/h.graphql": "fragment F on User { name }" }],
      [{ "gqlex.yml": "steps: [{ use: nothing }]" }, undefined, { shows: "nothing" }],
      [{ "gqlex.yml": PLAN }],
    ],
  },
  "warnings, and the check at the end": {
    files: { "src/main.js": exporting("b.graphql", "../outside.graphql"), "outside.graphql": "query Outside { n }" },
    steps: [
      [{ "src/broken.graphql": "query {" }, "", { shows: "The build fails if it needs this file" }],
      [{ "src/b.graphql": "query B { b: n }" }, "b.graphql", { shows: "The build fails if it needs this file" }],
      [{ "src/broken.graphql": null }, "", { shows: "not among the plan's documents" }],
      [{ "gqlex.yml": { ...PLAN, documents: ["src/**", "outside.graphql"] } }, ""],
      [
        {
          "src/main.js": exporting("b.graphql", "copy.js"),
          "src/copy.js": '// @generated\nexport default "query E { me { name } }";',
        },
        "copy.js main.js",
      ],
      [{ "src/e.graphql": "query E { me { name } }" }, "", { shows: "copy.js is generated" }],
      [{ "src/e.graphql": null }, ""],
    ],
  },
  "a document that comes to be required, and ceases to": {
    files: { "src/main.js": 'import a from "./a.graphql"; console.log(a);' },
    steps: [
      [{ "src/main.js": 'console.log(require("./a.graphql"));' }, "a.graphql main.js", { shows: "module.exports=" }],
      [{ "src/b.graphql": "query B { b: n }" }, ""],
      [{ "src/f.graphql": "fragment F on User { mail }" }, "a.graphql"],
      [{ "src/main.js": 'import a from "./a.graphql"; console.log(a);' }],
    ],
  },
  "a file that takes another's place for an alias": {
    files: {
      "src/main.js": exporting("e.graphql"),
      "src/e.graphql": '#import "~/g"\nquery E { me { ...G } }',
      "lib/g.graphql": "fragment G on User { name }",
    },
    resolve: { tilde: "lib", extensions: [".js", ".web.graphql", ".graphql"] },
    steps: [
      [{ "lib/g.graphql": "fragment G on User { one: name }" }, "e.graphql", { shows: "one" }],
      [{ "lib/g.web.graphql": "fragment G on User { two: name }" }, "e.graphql", { shows: "two" }],
    ],
  },
};

describe.each(Object.keys(WEBPACKS))("%s", (name) => {
  describe.each(Object.keys(CACHES))("with %s, builds only what changes", (kind) => {
    test.each(Object.keys(STORIES))("%s", (story) => follow(name, kind, STORIES[story]));
  });

  const [anEdit, aFragment] = Object.values(STORIES)[0].steps;

  test("starts a build for a plan that appears during the one before", async () => {
    const project = projectWith({ "gqlex.yml": null, "tsconfig.json": null });
    const saving = (compiler) =>
      compiler.hooks.afterCompile.tap({ name: "saving", stage: -1 }, () => {
        if (!project.has("gqlex.yml")) save(project, { "gqlex.yml": PLAN }, false);
      });
    const compiler = await compilerFor(name, project, { others: [saving], out: "out" });
    const watching = compiler.watch({ aggregateTimeout: 50 }, () => {});
    onTestFinished(() => promisify(watching.close).call(watching));
    await vi.waitFor(() => expect(project.read("out/main.js")).toContain("gqlex:applied"), { timeout: 30_000 });
  });

  test("follows the options from one process to the next", () => {
    const adding = (child) => ({ path: "//query[name=B]", commands: [{ addChild: child }] });
    const plan = {
      ...PLAN,
      vars: { key: "one" },
      steps: [adding("${key}: n")],
      targets: { t: { steps: [adding("t: n")] } },
    };
    // Its source is the same for each key.
    const inline = (key) => ({ ...PLAN, steps: [{ path: "//query[name=B]/n", commands: [() => `${key}: n`] }] });
    return follow(name, "a cache on the disk", {
      files: { "gqlex.yml": plan },
      steps: [
        [{}, ""],
        [{}, undefined, { options: { vars: { key: "two" } }, shows: "two:n" }],
        [{}, undefined, { options: { target: "t" }, shows: "t:n" }],
        [{}, undefined, { options: { plan: inline("first") }, shows: "first:n" }],
        [{}, "b.graphql", { options: { plan: inline("second") }, shows: "second:n" }],
        [{}, "a.graphql b.graphql d.graphql", { options: { plan: inline("second"), output: "string" } }],
      ],
    });
  });

  test("follows an alias from one process to the next", () =>
    follow(name, "a cache on the disk", {
      files: {
        "src/main.js": exporting("b.graphql", "e.graphql"),
        "src/e.graphql": '#import "~/g.graphql"\nquery E { me { ...G } }',
        "one/g.graphql": "fragment G on User { one: name }",
        "two/g.graphql": "fragment G on User { two: name }",
      },
      resolve: { tilde: "one" },
      steps: [[{}, "e.graphql", { resolve: { tilde: "two" }, shows: "two" }]],
    }));

  // Rspack does not tell a loader of it.
  test.runIf(name === "webpack")("follows an alias that only a rule has", () =>
    follow(name, "repeated runs", {
      files: {
        "src/main.js": 'export * from "./e.graphql";',
        "src/e.graphql": '#import "~/g.graphql"\nquery E { me { ...G } }',
        "one/g.graphql": "fragment G on User { name }",
      },
      rules: [{ test: /\.graphql$/, resolve: { tilde: "one" } }],
      steps: [[{ "one/g.graphql": "fragment G on User { aliased: name }" }, "e.graphql", { shows: "aliased" }]],
    }),
  );

  test("notices a new tag on a text that nothing else marks as GraphQL", () =>
    follow(name, "a cache on the disk", {
      files: {
        "gqlex.yml": { ...PLAN, steps: [{ path: "//query", commands: [{ addChild: "added: n" }] }] },
        "src/own.js": "const own = String.raw; export default own`{ n }`;",
      },
      steps: [[{}, "own.js", { options: { tags: ["own"] }, shows: "{ n added" }]],
    }));

  test("caches a script whose GraphQL is gone", () =>
    follow(name, "a cache on the disk", {
      steps: [
        [{ "src/c.js": "export const C = 1;" }, "c.js"],
        [{}, ""],
      ],
    }));

  test("caches what an earlier loader has changed, and a path with #", () =>
    follow(name, "a cache on the disk", {
      files: {
        "before.cjs": "module.exports = (code) => `// before\\n${code}`;",
        "src/main.js": exporting("a.graphql", "c.js", "x#y/index.js"),
        "src/x#y/index.js": FILES["src/c.js"].replace("query C", "query X"),
      },
      rules: [{ test: /c\.js$/, enforce: "pre", loader: "./before.cjs" }],
      steps: [anEdit, [aFragment[0], "c.js f.graphql index.js"]],
    }));

  test("gives a script the fragment that an earlier loader has changed, though the script was built first", () =>
    follow(name, "a cache on the disk", {
      files: {
        "before.cjs": `module.exports = (code) =>
  new Promise((done) => setTimeout(done, 300, code.replace("name", "late: name")));`,
        "src/main.js": exporting("c.js", "f.graphql"),
      },
      rules: [{ test: /f\.graphql$/, enforce: "pre", loader: "./before.cjs" }],
      steps: [[{}, "", { shows: "fragment F on User{late:name __typename}`" }]],
    }));

  test("caches with the plugin listed twice", () =>
    follow(name, "a cache on the disk", { use: "twice", steps: [anEdit, aFragment] }));

  test("caches in production mode", () =>
    follow(name, "a cache on the disk", { mode: "production", steps: [anEdit, aFragment] }));

  test.each(["watch mode", "repeated runs"])("the loader alone caches from its second build on, with %s", (kind) =>
    follow(name, kind, {
      use: "loader",
      steps: [[{ "src/b.graphql": "query B { first: n }" }], ...Object.values(STORIES)[0].steps],
    }),
  );

  test("the loader alone stays right with a cache on the disk", () =>
    follow(name, "a cache on the disk", { use: "loader", steps: [[anEdit[0]], [aFragment[0]]] }));

  test.each(["repeated runs", "a cache on the disk"])("follows a module that another loader runs, with %s", (kind) =>
    follow(name, kind, {
      files: {
        "run.cjs": `module.exports = async function () {
  return "export default " + JSON.stringify((await this.importModule("./c.js")).C);
};`,
        "src/main.js": 'export { default } from "./c.txt";',
        "src/c.txt": "",
      },
      devtool: false,
      rules: [{ test: /\.txt$/, loader: "./run.cjs" }],
      steps: [[{ "src/f.graphql": "fragment F on User { ran: name }" }, undefined, { shows: "ran:name" }]],
    }),
  );

  test("follows a module of a child compiler", () => {
    const child = (compiler) =>
      compiler.hooks.make.tapAsync("child", (compilation, done) => {
        const entry = new compiler.webpack.EntryPlugin(compiler.context, "./src/c.js", { name: "child" });
        compilation.createChildCompiler("child", { filename: "child.js" }, [entry]).runAsChild((error) => done(error));
      });
    return follow(name, "repeated runs", {
      files: { "src/main.js": exporting("b.graphql") },
      others: [child],
      steps: [[{ "src/f.graphql": "fragment F on User { child: name }" }, undefined, { shows: "child:name" }]],
    });
  });

  test("a new process uses the cache, unless it has another version of gqlex", async () => {
    const project = projectWith({
      "spy.cjs": SPY,
      "build.cjs": `if (process.argv[2]) require("gqlex/package.json").version = process.argv[2];
const create = ${name === "webpack" ? 'require("webpack")' : 'require("@rspack/core").rspack'};
const note = (path) => console.log(require("path").basename(path));
const compiler = create({
  mode: "development", entry: "./src/main.js", plugins: [require("gqlex/${name}")()],
  cache: ${JSON.stringify(onDisk(name, { path: (one) => one })).replace('".cache"', '__dirname + "/.cache"')},
  module: { rules: [{ test: /(graphql|js)$/, loader: "./spy.cjs", options: { note } }] },
});
compiler.run(() => compiler.close(() => {}));`,
    });
    const built = async (...args) => (await project.node(["build.cjs", ...args])).all.trim().split("\n").toSorted();
    expect(await built()).toHaveLength(8);
    save(project, aFragment[0]);
    expect(await built()).toEqual(["c.js", "f.graphql"]);
    expect(await built("9.9.9")).toEqual(["a.graphql", "b.graphql", "c.js", "d.graphql", "f.graphql", "own.js"]);
  });
});

test.each([
  ["add-id", [{ use: "add-id" }]],
  ["inline-fragments", [{ use: "inline-fragments" }]],
  // What becomes of a fragment depends on the operations that spread it.
  [
    "a path through spreads",
    [{ path: "//query[name=Q0]/.../name", optional: true, shared: "edit", commands: [{ alias: "seen" }] }],
  ],
])("a module that is kept from the last compile is the one that a first compile gives, with %s", (_, steps) => {
  let state = 1;
  const below = (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
  /** A fragment spreads only later ones, so there is no cycle of fragments. There may be one of files. */
  const selections = (from) =>
    [
      ["name", "mail", "id"][below(3)],
      ...[1, 2, 3].flatMap((one) => (one > from && below(2) ? `...F${one}` : [])),
    ].join(" ");
  const textOf = (index) =>
    `${below(4) ? "" : `#import "./d${below(4)}.graphql"`}
${below(3) ? `query Q${index} { me { ${selections(0)} } }` : ""}
fragment F${index} on User { ${selections(index)} }`;
  const names = [0, 1, 2, 3].map((index) => `src/d${index}.graphql`);
  const project = new TestProject({
    "schema.graphql": SCHEMA.replace("name:", "id: ID name:"),
    "gqlex.yml": { ...PLAN, steps },
    ...Object.fromEntries(names.map((name, index) => [name, textOf(index)])),
  });
  const codesFrom = (transformer) => names.map((name) => transformer.emit(project.read(name), project.path(name)).code);
  const kept = new Transformer({}, project.root);
  for (let round = 0; round < 60; round++) {
    expect(codesFrom(kept), `round ${round}`).toEqual(codesFrom(new Transformer({}, project.root)));
    const index = below(4);
    save(project, { [names[index]]: textOf(index) });
    kept.refresh();
  }
});

test("esbuild is asked once about each import of the modules that are compiled alone", async () => {
  const numbers = Array.from({ length: 30 }, (_, index) => index);
  const project = new TestProject({
    "gqlex.yml": { documents: "src/f*.graphql", steps: [{ use: "add-typename" }] },
    "main.js": numbers.map((one) => `export { Q${one} } from "./src/q${one}.graphql";`).join("\n"),
  });
  for (const one of numbers)
    project.write({
      [`src/q${one}.graphql`]: `#import "./f${one}.graphql"\nquery Q${one} { me { ...F${one} } }`,
      [`src/f${one}.graphql`]: `fragment F${one} on User { name }`,
    });
  let asked = 0;
  const counter = { name: "counter", setup: (build) => build.onResolve({ filter: /\/f\d+\./ }, () => void asked++) };
  await BUNDLERS.esbuild(project, "main.js", {}, [counter]);
  expect(asked).toBe(numbers.length);
});
