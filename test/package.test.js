import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { normal, ROOT, run, TestProject, versionOf } from "./support/project.js";

// Outside the checkout, so that nothing can resolve to its node_modules.
const outside = mkdtempSync(join(tmpdir(), "gqlex-"));
const tool = (name) => join(ROOT, "node_modules/.bin", name);
const installed = (name) => `${name}@${versionOf(name)}`;
const ME = normal("query Me { me { name email: primaryEmail id } }");
let tarball;

async function succeed(command, args, cwd, env) {
  const result = await run(command, args, { cwd, env });
  expect(result.code, result.all).toBe(0);
  return result.stdout;
}

// The checkout's .npmrc turns the checks of peer dependencies off, and `npm test` may pass that on.
const INSTALL = ["install", "--legacy-peer-deps=false", "--prefer-offline", "--no-audit", "--no-fund"];
const install = (project, ...packages) => succeed("npm", [...INSTALL, ...packages], project.root);
const git = (cwd, ...args) =>
  succeed("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], cwd);

async function commitAll(cwd) {
  await git(cwd, "init", "-q");
  await git(cwd, "add", "-A");
  await git(cwd, "commit", "-qm", "Start");
}

beforeAll(async () => {
  // npm may run `prepare` on packing, which must not rebuild dist/ under the other tests.
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const packed = new TestProject({}, outside);
  for (const name of [...manifest.files, "README.md", "LICENSE"])
    cpSync(join(ROOT, name), packed.path(name), { recursive: true });
  packed.write({ "package.json": { ...manifest, scripts: {} } });
  tarball = packed.path((await succeed("npm", ["pack", "--silent"], packed.root)).trim());
});
afterAll(() => rmSync(outside, { recursive: true, force: true }), 120_000);

describe.concurrent("the packed tarball", { timeout: 600_000 }, () => {
  test("passes publint and attw", async () => {
    expect(await succeed(tool("publint"), ["--strict", tarball], outside)).toContain("All good");
    await succeed(
      tool("attw"),
      [tarball, "--profile", "esm-only", "--exclude-entrypoints", "plan.schema.json"],
      outside,
    );
  });

  test("gives the CLI and the library without any outlet's tools", async () => {
    const project = new TestProject({}, outside).copyExample("starter");
    await install(project, tarball, installed("graphql"));
    for (const name of ["vite", "webpack", "@graphql-codegen", "typescript"])
      expect(project.has(`node_modules/${name}`), name).toBe(false);
    await succeed("npx", ["gqlex", "apply", "--out", "out"], project.root);
    expect(normal(project.read("out/Me.graphql"))).toBe(ME);
    project.write({
      "use.js": 'import { transform } from "gqlex"; console.log(transform("{ a { b } }", "add-typename"));',
    });
    expect((await project.node(["use.js"])).all).toBe("{ a { b __typename } }\n");
  });

  test("runs the starter through Code Generator and Vite, and the Apollo and synthetic examples", async () => {
    const project = new TestProject({}, outside)
      .copyExample("starter")
      .copyExample("apollo", "apollo")
      .copyExample("synthetic", "synthetic");
    const others = [
      "graphql",
      "graphql-tag",
      "vite",
      "@graphql-codegen/cli",
      "@apollo/client",
      "rxjs",
      "graphql-yoga",
      "graphql-ws",
      "ws",
    ];
    await install(project, tarball, ...others.map(installed));
    await succeed("npx", ["graphql-codegen"], project.root);
    await succeed("npx", ["vite", "build"], project.root);
    const [generated, bundled] = [await project.load("generated/operations.ts"), await project.load("dist/main.js")];
    expect([normal(generated.MeDocument), normal(bundled.Me)]).toEqual([ME, ME]);
    expect(normal(bundled.Product)).toBe(normal(generated.ProductDocument));
    await succeed("npx", ["vite", "build", "apollo"], project.root);
    expect(await succeed("node", ["synthetic/send.js"], project.root)).toMatch(/^50 sent, 0 failed/);
  });

  test("loads in Vite 5, from the configuration of a package that is no module", async () => {
    const project = new TestProject(
      {
        "package.json": { name: "app" },
        "vite.config.ts":
          'import gqlex from "gqlex/vite"; export default { plugins: [gqlex()], build: { ssr: "main.js" } };',
        "gqlex.yml": { steps: [{ use: "add-typename" }] },
        "main.js": 'export { A } from "./a.graphql";',
        "a.graphql": "query A { me { id } }",
      },
      outside,
    );
    await install(project, tarball, installed("graphql"), "vite@5");
    await succeed("npx", ["vite", "build"], project.root);
    expect(normal((await project.load("dist/main.mjs")).A)).toBe(normal("query A { me { id __typename } }"));
  });

  test("under Turborepo, a second checkout hits the cache, and a fragment's edit misses in its dependents only", async () => {
    const first = new TestProject({}, outside).copyExample("monorepo");
    await install(first, tarball, installed("graphql"));
    await commitAll(first.root);
    const second = new TestProject({}, outside);
    rmSync(second.path("package.json"));
    await git(outside, "clone", "-q", first.root, second.root);
    await install(second);

    const statuses = async (project) => {
      const args = [
        "run",
        "manifest",
        "--cache-dir",
        join(outside, "cache"),
        "--no-update-notifier",
        "--log-order",
        "stream",
      ];
      const log = await succeed(tool("turbo"), args, project.root);
      return ["blog", "shop"].map((name) => new RegExp(`${name}:manifest: cache (hit|miss)`).exec(log)?.[1]);
    };
    const manifest = "packages/shop/dist/manifest.json";
    expect(await statuses(first)).toEqual(["miss", "miss"]);
    expect(await statuses(second)).toEqual(["hit", "hit"]);
    const fresh = await succeed("npx", ["gqlex", "manifest", "--format", "apollo"], second.path("packages/shop"), {
      LC_ALL: "tr_TR.UTF-8",
    });
    expect(second.read(manifest)).toBe(fresh);
    second.write({ "packages/fragments/card.graphql": "fragment Card on User { name email }" });
    expect(await statuses(second)).toEqual(["hit", "miss"]);
    expect(second.read(manifest)).toContain("email");

    await succeed("npx", ["gqlex", "apply", "--out", "dist"], second.root);
    expect(second.read("dist/packages/blog/Home.graphql")).toContain("on Post");
    expect(second.read("dist/packages/shop/Home.graphql")).toContain("on User");
  });

  // It installs the root's dev dependencies in order to build, which is too slow for every run.
  test.runIf(process.env.GQLEX_GIT_INSTALL)("installs from a git URL", async () => {
    const repository = join(outside, "repository");
    for (const name of (await git(ROOT, "ls-files")).trim().split("\n"))
      cpSync(join(ROOT, name), join(repository, name));
    await commitAll(repository);
    const project = new TestProject({}, outside).copyExample("starter");
    await install(project, `git+file://${repository}`, installed("graphql"));
    expect(await succeed("npx", ["gqlex", "apply"], project.root)).toContain("email: primaryEmail");
  });
});

// These bring their own versions, so the runs of CI on other versions leave them out.
describe.concurrent.runIf(versionOf("graphql").startsWith("16."))("in a project that has", { timeout: 600_000 }, () => {
  async function installBeside(devDependencies, ...flags) {
    const project = new TestProject({}, outside).copyExample("starter");
    project.write({ "package.json": { name: "project", private: true, devDependencies } });
    await install(project, "--ignore-scripts", "--save-dev", ...flags, tarball);
    const { packages } = JSON.parse(project.read("package-lock.json"));
    const copies = Object.keys(packages).filter((path) => path.endsWith("/graphql"));
    expect(copies.map((path) => packages[path].version)).toEqual([devDependencies.graphql]);
    return project;
  }
  const gqlex = (project, ...args) => project.node(["node_modules/gqlex/dist/cli/bin.js", ...args]);

  test("a prerelease of graphql, gqlex installs and runs", async () => {
    const project = await installBeside({ graphql: "17.0.0-alpha.2" }, "--strict-peer-deps");
    const { stdout, all } = await gqlex(project, "manifest", "--format", "codegen");
    expect(stdout, all).toContain("email: primaryEmail");
  });

  test("old bundlers, gqlex installs", async () => {
    const bundlers = { vite: "2.9.18", rollup: "2.77.3", esbuild: "0.14.54", webpack: "4.47.0" };
    await installBeside({ graphql: "16.0.0", ...bundlers }, "--strict-peer-deps", "--package-lock-only");
  });

  test("graphql 15.8 and Code Generator 4, the CLI runs, and the outlets say what they need", async () => {
    const project = await installBeside({ graphql: "15.8.0", "@graphql-codegen/cli": "4.0.1" });
    const { stdout, all } = await gqlex(project, "apply");
    expect(stdout, all).toContain("email: primaryEmail");
    project.write({ "empty.cjs": 'exports.plugin = () => "";' });
    for (const generates of [
      { "out.ts": { plugins: ["gqlex/codegen"] } },
      { "out.ts": { plugins: ["./empty.cjs"], documentTransforms: ["gqlex/transform"] } },
      { "out/": { preset: "gqlex/preset" } },
    ]) {
      project.write({ "codegen.yml": { schema: "schema.graphql", documents: "src/*.graphql", generates } });
      expect(await run("npx", ["graphql-codegen"], { cwd: project.root })).toMatchObject({
        code: 1,
        all: expect.stringContaining("needs @graphql-codegen/cli 5 or later here, and found 4.0.1."),
      });
    }
  });

  test("too old a graphql or none, gqlex installs, and each entry says what it needs", async () => {
    const project = await installBeside({ graphql: "14.7.0" }, "--strict-peer-deps");
    const message =
      "error: gqlex needs graphql 15.3 or later, and found 14.7.0. [setup]\n  Update it: npm install graphql@16";
    expect(await gqlex(project, "check")).toMatchObject({ code: 2, all: `${message}\n` });
    const { exports } = JSON.parse(project.read("node_modules/gqlex/package.json"));
    for (const name of Object.keys(exports).filter((key) => exports[key].types)) {
      const script = `import("gqlex${name.slice(1)}").catch((error) => console.log(error.stack))`;
      expect((await project.node(["-e", script])).all, name).toBe(`${message}\n`);
    }

    await install(project, "--ignore-scripts", "--save-dev", "graphql@15.2.0");
    expect((await gqlex(project, "check")).all).toContain("found 15.2.0.");
    rmSync(project.path("node_modules/graphql"), { recursive: true });
    expect(await gqlex(project, "check")).toMatchObject({ code: 2, all: expect.stringMatching(/^error.*found none/) });
  });
});

test("the root export needs nothing but graphql", async () => {
  const { metafile } = await build({
    entryPoints: [join(ROOT, "dist/index.js")],
    bundle: true,
    write: false,
    metafile: true,
    packages: "external",
    format: "esm",
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
  expect(new Set(imports)).toEqual(new Set(["graphql"]));
});

test("the checkout has one copy of graphql, and its lock file names no registry", () => {
  const entries = Object.entries(JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8")).packages);
  expect(entries.map(([path]) => path).filter((path) => path.endsWith("/graphql"))).toEqual(["node_modules/graphql"]);
  expect(entries.filter(([, { resolved, link }]) => resolved && !link)).toEqual([]);
  // Scratch projects find their tools in the root's node_modules, where npm puts only versions that all workspaces accept.
  expect(entries.map(([path]) => path).filter((path) => /^(?!node_modules\/).*\/node_modules\//.test(path))).toEqual(
    [],
  );
});
