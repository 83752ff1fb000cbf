import type { ManifestFormat } from "../../emit/manifest.ts";
import type { Plan, Vars } from "../../plan/plan.ts";

export interface Options {
  /** A plan file, a plan, or `false` for none. By default it is found from the bundler's root upwards. */
  readonly plan?: string | Plan | false;
  readonly target?: string;
  readonly vars?: Vars;
  /** Where the search for a plan starts, if not at the bundler's root. */
  readonly root?: string;
  /** Further names of tags and functions whose text is GraphQL. */
  readonly tags?: readonly string[];
  /** What a `.graphql` import gives: an AST, which is the default, or minified text. */
  readonly output?: "ast" | "string";
  /** Turn the templates of graphql-tag, Apollo and urql into ASTs. */
  readonly precompile?: boolean;
  /** Write declarations beside each `.graphql` file. On by default where the root has a tsconfig.json. */
  readonly declarations?: boolean;
  /** Emit a persisted-operations manifest as an asset. */
  readonly manifest?: ManifestFormat | ManifestOptions;
}

export interface ManifestOptions {
  readonly format: ManifestFormat;
  /** `persisted-operations.json` by default. */
  readonly fileName?: string;
  /** Emit only the persisted id in place of each operation. */
  readonly idsOnly?: boolean;
}

export function manifestOptionsOf({ manifest }: Options): ManifestOptions | undefined {
  return typeof manifest === "string" ? { format: manifest } : manifest;
}
