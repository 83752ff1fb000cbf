import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, TestProject, TSCONFIG } from "./support/project.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const ENTRIES = Object.keys(exports).filter((name) => exports[name].types);

test.concurrent.each([5, 7])(
  "the declarations of every entry compile under TypeScript %i, less what is internal",
  async (version) => {
    const project = new TestProject({
      "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, skipLibCheck: false, types: ["node"] } },
      "use.ts": `${ENTRIES.map((name, index) => `export * as entry${index} from "gqlex${name.slice(1)}";`).join("\n")}
import { compile } from "gqlex/project";
compile().documents;`,
    });
    // unplugin's declarations name bundlers that are not installed, so only gqlex's own files count.
    const errors = (await project.tsc(version)).stdout
      .split("\n")
      .filter((line) => /^\S/.test(line) && !line.includes("node_modules/"));
    expect(errors).toEqual([expect.stringMatching(/^use\.ts.*'documents' does not exist/)]);
  },
);
