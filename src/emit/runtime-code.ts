import { AST_BUILDERS, PATH_FUNCTIONS } from "./runtime.generated.ts";

/** The letter by which emitted code calls a function of runtime/ast-builders.ts. */
export type Builder = keyof typeof AST_BUILDERS;

const BUILDER_NAME = /\$([A-Z])\b/g;

/** A module with all the functions that the modules of `.graphql` files call. */
export const RUNTIME_MODULE: string = [...Object.values(AST_BUILDERS), ...Object.values(PATH_FUNCTIONS)]
  .map((code) => `export ${code}\n`)
  .join("");

/** The declarations of some builders and of those that they call in turn, with a prefix in place of `$`. */
export function declarationsOf(builders: Iterable<Builder>, prefix: string): string {
  const needed = new Set(builders);
  for (const name of needed)
    for (const [, other] of AST_BUILDERS[name].matchAll(BUILDER_NAME)) needed.add(other as Builder);
  return [...needed]
    .toSorted()
    .map((name) => `${AST_BUILDERS[name].replace(BUILDER_NAME, (_, letter: string) => prefix + letter)}\n`)
    .join("");
}
