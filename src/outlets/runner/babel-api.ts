// What gqlex uses of Babel's plugin interface. Its own types are no dependency of gqlex.

import type * as Types from "@babel/types";
import type { Expression, Node, Program, Statement } from "@babel/types";

export interface BabelApi {
  readonly types: typeof Types;
  readonly template: {
    readonly expression: { ast(code: string, options?: object): Expression };
    readonly statements: { ast(code: string, options?: object): Statement[] };
  };
  readonly cache: { invalidate(key: () => unknown): void };
  caller<T>(read: (caller?: { name?: string; bundler?: string; platform?: string | null }) => T): T;
  addExternalDependency?(path: string): void;
}

export interface NodePath<Kind extends Node = Node> {
  readonly node: Kind;
  readonly scope: { crawl(): void; hasBinding(name: string): boolean; generateUid(name: string): string };
  traverse(visitor: object): void;
  replaceWith(node: Node): void;
  replaceWithMultiple(nodes: Node[]): void;
  remove(): void;
  skip(): void;
  unshiftContainer(key: "body", nodes: Node[]): void;
  pushContainer(key: "body", nodes: Node[]): void;
}

export interface BabelFile {
  readonly code: string;
  readonly path: NodePath<Program>;
  readonly opts: { readonly filename?: string; readonly cwd: string; readonly parserOpts?: { plugins?: unknown[] } };
}
