// The root export runs in browsers and has no YAML parser, so the build embeds presets/ as a module, and rules/ likewise.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";

function embed(name, constant, module) {
  const folder = new URL(`../${name}/`, import.meta.url);
  const plans = readdirSync(folder)
    .toSorted()
    .map((file) => [file.replace(/\.yml$/, ""), parse(readFileSync(new URL(file, folder), "utf8"))]);
  writeFileSync(
    new URL(`../src/${module}`, import.meta.url),
    `// @generated from ${name}/ by scripts/embed-presets.mjs
import type { Plan } from "../../plan/plan.ts";

export const ${constant}: Readonly<Record<string, Plan>> = ${JSON.stringify(Object.fromEntries(plans), null, 2)};
`,
  );
}

embed("presets", "PRESETS", "plan/compile/presets.generated.ts");
embed("rules", "BUILT_IN_RULES", "lint/rules/built-in-rules.generated.ts");
