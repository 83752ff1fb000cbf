import type { Plan, Vars } from "../../plan/plan.ts";
import type { ManifestFormat } from "../manifest.ts";

/** The options of every tool that transforms modules: the bundlers, Jest and Babel. */
export interface TransformOptions {
  /** A plan file, a plan, or `false` for none. By default it is found from the tool's root upwards. */
  readonly plan?: string | Plan | false;
  readonly target?: string;
  readonly vars?: Vars;
  /** Where the search for a plan starts, if not at the tool's root. */
  readonly root?: string;
  /** Further names of tags and functions whose text is GraphQL. */
  readonly tags?: readonly string[];
  /** What a `.graphql` import gives: an AST, which is the default, or minified text. */
  readonly output?: "ast" | "string";
  /** Turn the templates of graphql-tag, Apollo and urql into ASTs. */
  readonly precompile?: boolean;
  /** Take the comments and the white space out of templates whose value is a string. */
  readonly minify?: boolean;
  /** A persisted-operations manifest. A bundler's plugin emits it as an asset, and the other tools only use its ids. */
  readonly manifest?: ManifestFormat | ManifestOptions;
  /** With `false`, gqlex does not look for documents that lack the plan's change, in a bundle or in generated modules. */
  readonly checkBundle?: boolean;
  /** With `false`, nothing is read from or written to node_modules/.cache/gqlex. */
  readonly cache?: boolean;
}

export interface ManifestOptions {
  readonly format: ManifestFormat;
  /** `persisted-operations.json` by default. */
  readonly fileName?: string;
  /** Emit the persisted id in place of each operation. */
  readonly idsOnly?: boolean;
  /** With `idsOnly`, keep the AST beside the id, for a normalized cache. On by default for Apollo Client. */
  readonly keepSelections?: boolean;
}

export function manifestOptionsOf({ manifest }: TransformOptions): ManifestOptions | undefined {
  return typeof manifest === "string" ? { format: manifest } : manifest;
}
