// Watches the project in the working folder. It saves each text that it is sent, and answers for the build that follows.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const [bundler, kind] = process.argv.slice(2);
const require = createRequire(resolve("main.js"));
const create = bundler === "webpack" ? require("webpack") : require("@rspack/core").rspack;
const compiler = create({
  mode: "development",
  devtool: false,
  entry: "./main.js",
  output: { path: resolve("out"), filename: "main.cjs", library: { type: "commonjs2" } },
  ...(kind === "graphql-tag"
    ? { module: { rules: [{ test: /\.graphql$/, loader: "graphql-tag/loader", type: "javascript/auto" }] } }
    : { plugins: [require(`${kind}/webpack`).default()] }),
});

let start;
let isAwaited = true;
/** A watcher may start a build for no edit, which gets no answer. */
let isAnswering = false;
compiler.hooks.watchRun.tap("bench", () => {
  start = process.cpuUsage();
  isAnswering ||= isAwaited;
  isAwaited = false;
});
compiler.watch({}, (error, stats) => {
  if (error) throw error;
  const { user, system } = process.cpuUsage(start);
  const { builtModules, modules } = stats.compilation;
  const built = [...modules].filter((module) => builtModules.has(module)).length;
  const errors = stats.hasErrors() ? stats.toString("errors-only") : "";
  if (isAnswering) process.send({ ms: (user + system) / 1000, built, errors });
  isAnswering = false;
});
process.on("message", ({ path, text }) => {
  isAwaited = true;
  writeFileSync(path, text);
});
