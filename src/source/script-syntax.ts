// What a codemod must know of a script to edit its imports. It is read only for the scripts that need such an edit.

import type { File, Node } from "@babel/types";
import { collect } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { blocksOf, parseBlock, type Block } from "./parse-script.ts";
import { keyName, requiredBy, unwrap, type Scope } from "./scope.ts";
import { childNodesOf, Outline } from "./script-outline.ts";
import type { Offsets } from "./script-text.ts";

/** An `import`, or a declaration at the top level whose one value is a `require`. */
export interface ImportStatement {
  readonly node: Node;
  readonly specifier: string;
  readonly quote: string;
  readonly isRequire: boolean;
  readonly isType: boolean;
  readonly bindings: readonly ImportBinding[];
}

export interface ImportBinding {
  readonly node: Node;
  readonly local: string;
  /** An export's name, "default", or "*" for the module. */
  readonly imported: string;
  readonly isInBraces: boolean;
}

export class ScriptSyntax {
  readonly file: SourceFile;
  readonly blocks: readonly (Block & { readonly ast: File })[];
  readonly imports: readonly ImportStatement[];
  #outline: Outline | undefined;
  #uses: Map<string, number> | undefined;

  /** Blocks that do not parse are left out. */
  constructor(file: SourceFile) {
    this.file = file;
    this.blocks = blocksOf(file).flatMap(
      (block) => collect([], () => ({ ...block, ast: parseBlock(file, block) })) ?? [],
    );
    this.imports = this.statements.flatMap((node) => importStatementOf(node, file.text) ?? []);
  }

  get statements(): Node[] {
    return this.blocks.flatMap(({ ast }) => ast.program.body);
  }

  get isCommonJs(): boolean {
    const isModule = this.statements.some(({ type }) => /^(Import|Export)/.test(type));
    return !isModule && /\brequire\(|\bexports\b/.test(this.file.text);
  }

  *nodes(): Generator<Node> {
    const pending = this.statements;
    for (const node of pending) {
      yield node;
      for (const child of childNodesOf(node)) pending.push(child);
    }
  }

  /** How often a name occurs outside of imports, as a variable or in a component's markup. */
  usesOf(name: string): number {
    return (this.#uses ??= this.#countUses()).get(name) ?? 0;
  }

  /** The name and the members by which the top level of the script, or its importers, reach the expression in a range. */
  pathTo([start, end]: Offsets, from: "top" | "exports"): string[] | undefined {
    if (!this.#outline) {
      this.#outline = new Outline(this.file);
      for (const { ast } of this.blocks) this.#outline.add(ast);
    }
    const scope: Scope = this.#outline[from];
    return scope
      .paths()
      .map((path) => path.join(".").split("."))
      .toSorted((a, b) => Number(a[0] === "default") - Number(b[0] === "default"))
      .find((path) => {
        const found = scope.resolvePath(path);
        const isThere =
          found && "expression" in found && found.expression.start === start && found.expression.end === end;
        return isThere && path.every((name) => /^[A-Za-z_$][\w$]*$/.test(name));
      });
  }

  #countUses(): Map<string, number> {
    const uses = new Map<string, number>();
    const count = (name: string): unknown => uses.set(name, (uses.get(name) ?? 0) + 1);
    const skipped = new Set<object>(this.imports.map(({ node }) => node));
    for (const node of this.nodes()) {
      if (skipped.has(node)) for (const child of childNodesOf(node)) skipped.add(child);
      else if (node.type === "Identifier" || node.type === "JSXIdentifier") count(node.name);
      else if ("computed" in node && !node.computed && !("shorthand" in node && node.shorthand))
        skipped.add("key" in node ? node.key : (node as { property: Node }).property);
    }
    const { text } = this.file;
    const markup = [0, ...this.blocks.map(({ end }) => end)].map((from, index) =>
      text.slice(from, this.blocks[index]?.start),
    );
    for (const word of markup.join(" ").match(/[\w$]+(?:-\w+)*/g) ?? []) {
      // Vue's markup may have UserCard as user-card.
      const pascal = word.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
      for (const name of new Set([...word.split("-"), pascal])) count(name);
    }
    return uses;
  }
}

function importStatementOf(node: Node, text: string): ImportStatement | undefined {
  if (node.type === "ImportDeclaration") {
    const bindings = node.specifiers.map((one) => ({
      node: one,
      local: one.local.name,
      imported:
        one.type === "ImportSpecifier"
          ? keyName(one.imported)!
          : one.type === "ImportDefaultSpecifier"
            ? "default"
            : "*",
      isInBraces: one.type === "ImportSpecifier",
    }));
    const { value: specifier, start } = node.source;
    return {
      node,
      specifier,
      quote: text[start!]!,
      isRequire: false,
      isType: !!node.importKind?.startsWith("type"),
      bindings,
    };
  }
  const { id, init } =
    (node.type === "VariableDeclaration" && node.declarations.length === 1 && node.declarations[0]) || {};
  const specifier = init && requiredBy(unwrap(init));
  if (!id || !specifier) return undefined;
  const bindings = (id.type === "ObjectPattern" ? id.properties : [id]).map((one): ImportBinding | undefined => {
    if (one.type === "Identifier") return { node: one, local: one.name, imported: "*", isInBraces: false };
    const imported = one.type === "ObjectProperty" && !one.computed && keyName(one.key);
    return imported && one.value.type === "Identifier"
      ? { node: one, local: one.value.name, imported, isInBraces: true }
      : undefined;
  });
  const quote = /["']/.exec(text.slice(init.start!, init.end!))![0];
  return bindings.every((one) => !!one)
    ? { node, specifier, quote, isRequire: true, isType: false, bindings }
    : undefined;
}
