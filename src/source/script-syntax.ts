// What a codemod must know of a script to edit its imports. It is read only for the scripts that need such an edit.

import type { File, Node } from "@babel/types";
import { collect } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { cachedAst, isLarge } from "./large-ast.ts";
import { WORDS } from "./lex-script.ts";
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

interface Parsed {
  readonly blocks: readonly (Block & { readonly ast: File })[];
  readonly nodes: readonly (readonly [Node, Scope])[];
  readonly outline: Outline;
}

export class ScriptSyntax {
  readonly file: SourceFile;
  readonly imports: readonly ImportStatement[];
  /** The ranges of a component that are no script. */
  readonly markup: readonly Offsets[];
  readonly isCommonJs: boolean;
  readonly #parsed: () => Parsed;
  readonly #isExcerpt: boolean;
  #uses: Map<string, number> | undefined;

  /** Blocks that do not parse are left out. */
  constructor(file: SourceFile) {
    this.file = file;
    this.#parsed = cachedAst(file, parse);
    const { blocks, statements } = this;
    this.#isExcerpt = !!this.#parsed().outline.onlyFor;
    this.imports = statements.flatMap((node) => importStatementOf(node, file.text) ?? []);
    const starts = [0, ...blocks.map(({ end }) => end)];
    this.markup = starts.map((start, index) => [start, blocks[index]?.start ?? file.text.length]);
    const isModule = statements.some(({ type }) => /^(Import|Export)/.test(type));
    this.isCommonJs = !isModule && /\brequire\(|\bexports\b/.test(file.text);
    // Uses are compared between two texts of a script, whose ASTs may not both fit the heap.
    if (isLarge(file.text)) this.#uses = this.#countUses();
  }

  get blocks(): Parsed["blocks"] {
    return this.#parsed().blocks;
  }

  /** Every node with the scope that it stands in, parents before their children. */
  get nodes(): Parsed["nodes"] {
    return this.#parsed().nodes;
  }

  get statements(): Node[] {
    return this.blocks.flatMap(({ ast }) => ast.program.body);
  }

  /** How often the name that a block declares occurs outside of imports, as a variable or in a component's markup. */
  usesOf(name: string, block = ""): number {
    return (this.#uses ??= this.#countUses()).get(this.#isExcerpt ? name : block + name) ?? 0;
  }

  /** Whether any block has this name. */
  hasName(name: string): boolean {
    return this.usesOf(name) > 0 || this.nodes.some(([node]) => node.type === "Identifier" && node.name === name);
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
    const scope: Scope = this.#parsed().outline[from];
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
    // An excerpt lacks most uses, so each word outside the imports counts as one.
    for (let index = 0; this.#isExcerpt && index <= this.imports.length; index++) {
      const between = this.file.text.slice(
        this.imports[index - 1]?.node.end ?? 0,
        this.imports[index]?.node.start ?? undefined,
      );
      for (const [word] of between.matchAll(WORDS)) count(word);
    }
    for (const [node, scope] of this.#isExcerpt ? [] : this.nodes) {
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

function parse(file: SourceFile): Parsed {
  const blocks = blocksOf(file).flatMap(
    (block) => collect([], () => ({ ...block, ast: parseBlock(file, block) })) ?? [],
  );
  const outline = new Outline(file);
  const nodes: (readonly [Node, Scope])[] = [];
  for (const { ast } of blocks) outline.add(ast, (node, scope) => nodes.push([node, scope]));
  return { blocks, nodes, outline };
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
