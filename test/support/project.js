import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { parse, print } from "graphql";

export const ROOT = realpathSync(fileURLToPath(new URL("../../", import.meta.url)));
export const SCRATCH = join(ROOT, ".tmp");
export const BIN = join(ROOT, "dist/cli/bin.js");
export const SCHEMA = readFileSync(join(ROOT, "test/fixtures/schema.graphql"), "utf8");

export const versionOf = (name) =>
  JSON.parse(readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8")).version;

/** typescript-react-apollo 5 fails under Code Generator 8, with or without gqlex. */
export const HAS_REACT_APOLLO = versionOf("@graphql-codegen/cli").startsWith("7.");

/** GraphQL text in one spelling, for comparing. */
export const normal = (document) =>
  print(typeof document === "string" ? parse(document, { experimentalFragmentArguments: true }) : document).trimEnd();

/** Never rejects: the exit code is part of the result. */
export function run(command, args, { input, env, ...options } = {}) {
  // Tools behave differently when they find themselves under a test runner.
  const { NODE_ENV: _, VITEST: __, TEST: ___, ...inherited } = process.env;
  return new Promise((resolve) => {
    const child = execFile(
      command,
      args,
      { maxBuffer: 2 ** 28, env: { ...inherited, ...env }, ...options },
      (error, stdout, stderr) =>
        resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr, all: stdout + stderr }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

export class TestProject {
  constructor(files = {}, parent = SCRATCH) {
    this.root = realpathSync(mkdtempSync(join(parent, "p-")));
    this.write({ "package.json": '{ "name": "project", "private": true, "type": "module" }', ...files });
  }

  /** Copies a folder of examples/ into the project, less what a run of it has left there. */
  copyExample(name, to = ".") {
    const filter = (path) => !/[\\/](node_modules|dist|generated|\.turbo)$/.test(path);
    cpSync(join(ROOT, "examples", name), this.path(to), { recursive: true, filter });
    return this;
  }

  /** gqlex formats only with a Prettier that the project has. */
  installPrettier() {
    mkdirSync(this.path("node_modules"), { recursive: true });
    symlinkSync(join(ROOT, "node_modules/prettier"), this.path("node_modules/prettier"), "junction");
    return this;
  }

  path(name) {
    return join(this.root, name);
  }

  /** An object is written as JSON, which is YAML too. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      const isText = typeof content === "string" || Buffer.isBuffer(content);
      writeFileSync(this.path(name), isText ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return existsSync(this.path(name));
  }

  list(folder = ".") {
    return readdirSync(this.path(folder), { recursive: true }).toSorted();
  }

  node(args, options) {
    return run(process.execPath, args, { cwd: this.root, ...options });
  }

  /** Runs the CLI from its source in this process, which is quick and counts for coverage. `cwd` is within the project. */
  async cli(args, { cwd = ".", input = "" } = {}) {
    const { main } = await import("../../src/outlets/cli/main.ts");
    const printed = { stdout: "", stderr: "" };
    const code = await main(args, {
      cwd: this.path(cwd),
      stdin: () => Readable.from([Buffer.from(input)]),
      stdout: { write: (text) => (printed.stdout += text) },
      stderr: { write: (text) => (printed.stderr += text) },
    });
    return { code, ...printed, all: printed.stdout + printed.stderr };
  }

  gqlex(...args) {
    return this.cli(args);
  }

  /** Runs the built CLI as a process of its own. */
  builtCli(args, options) {
    return this.node([BIN, ...args], options);
  }

  codegen(...args) {
    const folder = join(ROOT, "node_modules/@graphql-codegen/cli");
    const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return this.node([join(folder, bin["graphql-codegen"]), ...args]);
  }

  tsc(version = 7, ...args) {
    return this.node([
      join(ROOT, `node_modules/typescript${version === 5 ? "5" : ""}/bin/tsc`),
      "--pretty",
      "false",
      ...args,
    ]);
  }

  /** Bundles a module and imports it. */
  async load(name) {
    const { build } = await import("esbuild");
    const outfile = this.path(`.loaded/${loads++}.mjs`);
    await build({
      entryPoints: [this.path(name)],
      outfile,
      bundle: true,
      format: "esm",
      packages: "external",
      logLevel: "silent",
    });
    return import(outfile);
  }
}

let loads = 0;

export const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noUncheckedIndexedAccess: true,
    noEmit: true,
    skipLibCheck: true,
    target: "ES2022",
    module: "ESNext",
    moduleResolution: "Bundler",
    types: [],
  },
};
