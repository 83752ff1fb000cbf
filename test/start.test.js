import { expect, test } from "vitest";
import { BIN, ROOT, run } from "./support/project.js";

test("npm start shows the whole diff, and then the files that it wrote", async () => {
  const plan = "examples/starter/gqlex.yml";
  const { stdout: diff } = await run(process.execPath, [BIN, "apply", "--diff", "--plan", plan], { cwd: ROOT });
  expect(diff).toContain("       name\n-      email\n+      email: primaryEmail\n");

  const { code, stdout, all } = await run(process.execPath, ["scripts/start.mjs"], { cwd: ROOT });
  expect(code, all).toBe(0);
  expect(stdout).toContain(diff);
  expect(stdout.split(diff)[1]).toMatch(/generated\/operations\.ts[^]*dist\/main\.js/);
});
