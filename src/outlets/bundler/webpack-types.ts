// webpack's types, which serve for Rspack too.

import type { WebpackCompiler } from "unplugin";

export type Compiler = WebpackCompiler;
export type Compilation = ReturnType<Compiler["newCompilation"]>;
export type Module =
  Compilation["modules"] extends Iterable<infer One> ? One & { readonly resource?: string | undefined } : never;
