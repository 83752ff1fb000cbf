// Shows the plan of examples/starter and its diff, then builds the example with Code Generator and Vite.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("../", import.meta.url));

function run(command) {
  const { status, stdout } = spawnSync(command, {
    cwd,
    shell: true,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return stdout;
  process.stdout.write(stdout);
  process.exit(status ?? 1);
}

const PLAN = "examples/starter/gqlex.yml";

console.log(`The plan, ${PLAN}:

${readFileSync(join(cwd, PLAN), "utf8").replace(/^(?=.)/gm, "  ")}
What it changes in the operations (gqlex apply --diff):

${run(`node dist/cli/bin.js apply --diff --plan ${PLAN}`)}`);

run("npx graphql-codegen --config codegen.yml");
run("npx vite build examples/starter");

console.log(`The source files were not modified. The changed operations were written to:

  examples/starter/generated/operations.ts  typed documents, by Code Generator
  examples/starter/dist/main.js             the bundle, by Vite`);
