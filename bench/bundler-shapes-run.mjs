// Builds main.js of a project with one host, and prints the CPU time of that and the number of operations that it gave.
import { readFileSync } from "node:fs";
import { promisify } from "node:util";

const [host, root] = process.argv.slice(2);
process.chdir(root);
const { default: gqlex } = await import(`gqlex/${host}`);

/** Each loads its tool, and returns the build, which gives the code. */
const HOSTS = {
  async esbuild() {
    const { build } = await import("esbuild");
    const options = { absWorkingDir: root, entryPoints: ["main.js"], outfile: "out/main.js", format: "esm" };
    return async () =>
      (await build({ ...options, bundle: true, write: false, logLevel: "error", plugins: [gqlex()] })).outputFiles[0]
        .text;
  },
  async rollup() {
    const { rollup } = await import("rollup");
    return async () => {
      const bundle = await rollup({ input: "main.js", treeshake: false, plugins: [gqlex()], onwarn() {} });
      return (await bundle.generate({})).output[0].code;
    };
  },
  async webpack() {
    const { default: webpack } = await import("webpack");
    const output = { path: `${root}/out` };
    return async () => {
      await promisify(webpack)({ mode: "none", context: root, entry: "./main.js", output, plugins: [gqlex()] });
      return readFileSync("out/main.js", "utf8");
    };
  },
  async babel() {
    const { transformSync } = await import("@babel/core");
    const options = { filename: "main.js", configFile: false, plugins: [gqlex] };
    const lines = readFileSync("main.js", "utf8").split("\n");
    return () => lines.map((line) => transformSync(line, options).code).join("\n");
  },
};

const build = await HOSTS[host]();
const start = process.cpuUsage();
const code = await build();
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ ms: (user + system) / 1000, operations: new Set(code.match(/(?<=")Q\d+(?=")/g)).size }));
