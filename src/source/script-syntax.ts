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
  /** Every node with the scope that it stands in, parents before their children. */
  readonly nodes: (readonly [Node, Scope])[] = [];
  readonly #outline: Outline;
  #uses: Map<string, number> | undefined;

  /** Blocks that do not parse are left out. */
  constructor(file: SourceFile) {
    this.file = file;
    this.blocks = blocksOf(file).flatMap(
      (block) => collect([], () => ({ ...block, ast: parseBlock(file, block) })) ?? [],
    );
    this.imports = this.statements.flatMap((node) => importStatementOf(node, file.text) ?? []);
    this.#outline = new Outline(file);
    for (const { ast } of this.blocks) this.#outline.add(ast, (node, scope) => this.nodes.push([node, scope]));
  }

  get statements(): Node[] {
    return this.blocks.flatMap(({ ast }) => ast.program.body);
  }

  get isCommonJs(): boolean {
    const isModule = this.statements.some(({ type }) => /^(Import|Export)/.test(type));
    return !isModule && /\brequire\(|\bexports\b/.test(this.file.text);
  }

  /** How often the name that a block declares occurs outside of imports, as a variable or in a component's markup. */
  usesOf(name: string, block = ""): number {
    return (this.#uses ??= this.#countUses()).get(block + name) ?? 0;
  }

  /** Whether any block has this name. */
  hasName(name: string): boolean {
    return this.usesOf(name) > 0 || this.nodes.some(([node]) => node.type === "Identifier" && node.name === name);
  }

  /** The ranges of a component that are no script. */
  get markup(): Offsets[] {
    const starts = [0, ...this.blocks.map(({ end }) => end)];
    return starts.map((start, index) => [start, this.blocks[index]?.start ?? this.file.text.length]);
  }

  /** The name and the members by which the top level of the script, or its importers, reach the expression in a range. */
  pathTo([start, end]: Offsets, from: "top" | "exports"): string[] | undefined {
    const isPrivate = this.nodes.some(
      ([node]) =>
        "accessibility" in node &&
        (node.accessibility ?? "public") !== "public" &&
        node.start! <= start &&
        end <= node.end!,
    );
    if (isPrivate) return undefined;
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
    for (const [node, scope] of this.nodes) {
      if (skipped.has(node)) for (const child of childNodesOf(node)) skipped.add(child);
      else if (node.type === "Identifier" || node.type === "JSXIdentifier") count(scope.blockOf(node.name) + node.name);
      else if (node.type === "JSXAttribute") skipped.add(node.name);
      else if ("computed" in node && !node.computed)
        skipped.add("key" in node ? node.key : (node as { property: Node }).property);
    }
    const markup = this.markup.map((range) => this.file.text.slice(...range));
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
