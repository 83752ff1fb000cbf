// The main job on examples/starter: one plan, through Code Generator, Vite and the CLI.
import { spawnSync } from "node:child_process";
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

const patch = run("node dist/cli/bin.js apply --diff --plan examples/starter/gqlex.yml");
run("npx graphql-codegen --config codegen.yml");
run("npx vite build examples/starter");

const changes = patch
  .split("\n")
  .filter((line) => /^[-+]/.test(line) && !line.startsWith("---"))
  .map((line) => (line.startsWith("+++") ? line.slice("+++ b/".length) : `  ${line[0]} ${line.slice(1).trim()}`));
console.log(`The plan examples/starter/gqlex.yml makes these changes. The source files stay as they are.

${changes.join("\n")}

Code Generator wrote examples/starter/generated/operations.ts
Vite wrote examples/starter/dist/main.js`);
