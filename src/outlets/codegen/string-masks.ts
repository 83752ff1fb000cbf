// client-preset's typed-document-node prints a definition into a template literal, escapes only the backslashes, and
// parses that escaped text for its ASTs and hashes. So the plugin gets a harmless word for each string that this would
// alter, and the string goes into its output afterwards.

import { createHash } from "node:crypto";
import type { PluginFunction, Types } from "@graphql-codegen/plugin-helpers";
import { print, visit, type DefinitionNode, type DocumentNode, type StringValueNode } from "graphql";
import { toAst } from "../../document/ast.ts";
import type { Ast, SyntaxNode } from "../../document/node.ts";
import { presetStringsOf, type PresetString } from "../../emit/codegen-body.ts";
import { escapeFor } from "../../source/file-changes.ts";
import { BREAKS_TEMPLATE, needsEscapes } from "./printed-strings.ts";
import { titleOf } from "./source-finder.ts";
import { withDefinitions } from "./workarounds.ts";

type Hook = (document: DocumentNode) => unknown;

interface Masked extends PresetString {
  readonly string: StringValueNode;
}

const PRINTER = "typed-document-node";

/** A mask as the value of a JSON AST, or as a string of GraphQL text. */
const MASK = /"value":"(gqlex[\da-f]{16})"|"(?:"")?(gqlex[\da-f]{16})"(?:"")?/g;

/** The masks of one output of `gqlex/preset`. */
export class StringMasks {
  readonly #nodes: Map<string, SyntaxNode>;
  readonly #masked = new Map<string, Masked>();
  /** For a document that is about to be persisted, the one that the user's hook gets. */
  readonly #forHook = new WeakMap<DocumentNode, DocumentNode>();

  constructor(planned: readonly SyntaxNode[]) {
    this.#nodes = new Map(planned.map((node) => [titleOf(toAst(node) as Ast), node]));
  }

  presetConfig<Config extends Record<string, unknown>>(config: Config): Config {
    const hook = config.onExecutableDocumentNode as Hook | undefined;
    const onExecutableDocumentNode: Hook = (document) => hook!(this.#forHook.get(document) ?? document);
    return hook ? { ...config, onExecutableDocumentNode } : config;
  }

  /** One of client-preset's files, with its printer behind the masks. */
  output(options: Types.GenerateOptions): Types.GenerateOptions {
    const printer = options.pluginMap[PRINTER];
    if (!printer) return options;
    const plugin: PluginFunction<{ unstable_onExecutableDocumentNode?: Hook }> = async (
      schema,
      files,
      config,
      info,
    ) => {
      const masked = files.map((file) =>
        file.document
          ? withDefinitions(
              file,
              file.document.definitions.map((one) => this.#mask(one)),
            )
          : file,
      );
      const persist = config.unstable_onExecutableDocumentNode;
      const hook: Hook = (document) => {
        const persisted = this.#unmask(document, "persisted");
        this.#forHook.set(persisted, this.#unmask(document, "parsed"));
        return persist?.(persisted);
      };
      const result = await printer.plugin(schema, masked, { ...config, unstable_onExecutableDocumentNode: hook }, info);
      return typeof result === "string" ? this.#fill(result) : { ...result, content: this.#fill(result.content) };
    };
    return { ...options, pluginMap: { ...options.pluginMap, [PRINTER]: { ...printer, plugin } } };
  }

  #mask(definition: DefinitionNode): DefinitionNode {
    const strings = presetStringsOf(definition, this.#nodes.get(titleOf(definition as Ast)));
    const maskOf = (string: StringValueNode): StringValueNode | undefined => {
      const { parsed, persisted } = strings.get(string)!;
      // Where `parsed` differs, it is what the printer makes of the string anyway.
      const isAltered =
        parsed === string ? needsEscapes(string) || persisted !== string : BREAKS_TEMPLATE.test(string.value);
      if (!isAltered) return undefined;
      // graphql-tag warns of a fragment that has two texts in one process, so the word depends on the string alone.
      const hash = createHash("sha256").update(JSON.stringify([string, parsed, persisted].map((one) => print(one))));
      const value = `gqlex${hash.digest("hex").slice(0, 16)}`;
      this.#masked.set(value, { string, parsed, persisted });
      return { ...string, value };
    };
    return strings.size > 0 ? visit(definition, { StringValue: { leave: maskOf } }) : definition;
  }

  #unmask(document: DocumentNode, form: keyof PresetString): DocumentNode {
    if (this.#masked.size === 0) return document;
    return visit(document, { StringValue: { leave: ({ value }) => this.#masked.get(value)?.[form] } });
  }

  #fill(code: string): string {
    return code.replace(MASK, (found, inAst: string | undefined, inText: string) => {
      const masked = this.#masked.get(inAst ?? inText);
      if (!masked) return found;
      return inAst ? `"value":${JSON.stringify(masked.parsed.value)}` : escapeFor("`", undefined, print(masked.string));
    });
  }
}
