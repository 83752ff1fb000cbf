// The root export runs in browsers and has no YAML parser, so the build embeds presets/ as a module.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";

const folder = new URL("../presets/", import.meta.url);
const presets = readdirSync(folder)
  .toSorted()
  .map((file) => [file.replace(/\.yml$/, ""), parse(readFileSync(new URL(file, folder), "utf8"))]);

writeFileSync(
  new URL("../src/plan/compile/presets.generated.ts", import.meta.url),
  `// @generated from presets/ by scripts/embed-presets.mjs
import type { Plan } from "../plan.ts";

export const PRESETS: Readonly<Record<string, Plan>> = ${JSON.stringify(Object.fromEntries(presets), null, 2)};
`,
);
