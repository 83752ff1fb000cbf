import type { TransformOptions } from "../../emit/transformer/options.ts";

export interface Options extends TransformOptions {
  /** Write declarations beside each `.graphql` file. On by default where the root has a tsconfig.json. */
  readonly declarations?: boolean;
}

export interface LoaderOptions extends Options {
  /** With `false`, a `.graphql` file is a CommonJS module. webpack gets that for `require` without it. */
  readonly esModule?: boolean;
}
