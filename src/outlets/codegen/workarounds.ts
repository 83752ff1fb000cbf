import { resolve } from "node:path";
import { collect, fail } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { readText, realPath } from "../../project/files/paths.ts";
import { findOtherConfigs } from "../../project/config/other-configs.ts";
import type { HostConfig } from "./compile-output.ts";

/** A document transform is not told which configuration it runs under. */
export function configArgument(): string | undefined {
  const [, path] = /\0(?:-c|--config)[\0=]([^\0]+)/.exec(`\0${process.argv.slice(2).join("\0")}`) ?? [];
  return path && /codegen/.test(process.argv[1] ?? "") ? resolve(path) : undefined;
}

/** The files in which Code Generator's configuration may stand. */
function configFiles(): SourceFile[] {
  const given = configArgument();
  const cwd = realPath(resolve("."));
  return (given ? [given] : findOtherConfigs(cwd)).flatMap((path) => collect([], () => readText(path, cwd)) ?? []);
}

/** A quick look that spares most runs from reading the configuration again. */
export function mayListDocumentsByOutput(): boolean {
  return configFiles().some(({ text }) => text.split(/\bdocuments["']?\s*:/).length > 2);
}

/** Code Generator has changed these before gqlex sees them, so only the file's text tells. */
export function refuseAlteredVars({ plan, vars }: HostConfig): void {
  const inline = typeof plan === "object" ? plan : undefined;
  const all = [vars, inline?.vars, ...Object.values(inline?.targets ?? {}).map((target) => target?.vars)];
  const entries = all.flatMap((some) => Object.entries(some ?? {}));
  for (const file of entries.length > 0 ? configFiles().filter(({ name }) => /\.(ya?ml|json)$|rc$/.test(name)) : []) {
    for (const { 1: name, index } of inline ? file.text.matchAll(/\$\{(\w+)\}/g) : []) {
      if (process.env[name!] || !entries.some(([key]) => key === name)) continue;
      fail("setup", `Code Generator takes \${${name}} for an environment variable, and has put "undefined" there.`, {
        at: { file, offset: index },
        remedy: "Move the plan to a file of its own, or write the configuration in TypeScript.",
      });
    }
    for (const { 1: name, 2: written, index } of file.text.matchAll(/\b(\w+)"?:\s*(\d+\.\d*0)(?![\d.])/g)) {
      if (!entries.some(([key, value]) => key === name && value === Number(written))) continue;
      fail("setup", `Code Generator reads ${written} as the number ${Number(written)}.`, {
        at: { file, offset: index },
        remedy: `Quote it: "${written}".`,
      });
    }
  }
}
