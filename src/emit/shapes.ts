import type { GraphQLSchema } from "graphql";
import { groupByKey } from "../document/conflicts.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { isFragmentUse, type SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";
import { schemaMemberOf, variableTypeOf } from "../document/schema-types.ts";
import { typeConditionOf } from "../path/properties.ts";
import { possibleTypesOf } from "./origins.ts";

/**
 * Writes the shapes that the `Paths` type reads. Each distinct shape is declared once, and a fragment's is intersected
 * with those that use it, so the text grows with the documents and not with the number of paths through their
 * fragments.
 */
export class Shapes {
  readonly #schema: GraphQLSchema | undefined;
  readonly #names = new Map<string, string>();
  readonly #selections = new Map<SyntaxNode, string>();

  constructor(schema: GraphQLSchema | undefined) {
    this.#schema = schema;
  }

  get declarations(): string {
    return [...this.#names].map(([body, name]) => `type ${name} = ${body};\n`).join("");
  }

  of(node: SyntaxNode): string {
    const groups = [
      this.#group("$vars", node.variables),
      this.#group("$args", node.arguments),
      this.#group("$directives", node.directives),
    ].join("");
    const holder = node.targets[0] ?? node;
    return intersect([groups && this.#nameFor(`{${groups} }`), holder.selections && this.#ofSelections(holder)]);
  }

  #ofSelections(holder: SyntaxNode): string {
    let name = this.#selections.get(holder);
    if (name !== undefined) return name;
    const selections = holder.selections!;
    const fields = [
      ...groupByKey(selections.filter(({ type, alias }) => type === "fld" && !hasStandIn(alias ?? ""))),
    ].map(([key, nodes]) => this.#member(key, nodes));
    const fragments = selections.flatMap((one) => (one.type === "infrag" ? one : (one.targets[0] ?? [])));
    const members = fields.join("") + this.#conditions(selections);
    const body = intersect([members && `{${members} }`, ...fragments.map((fragment) => this.#ofSelections(fragment))]);
    this.#selections.set(holder, (name = this.#nameFor(body)));
    return name;
  }

  #nameFor(body: string): string {
    if (/^[\w$]+$/.test(body)) return body;
    if (!this.#names.has(body)) this.#names.set(body, `$Shape${this.#names.size}`);
    return this.#names.get(body)!;
  }

  #group(name: string, nodes: readonly SyntaxNode[]): string {
    const byName = new Map<string, SyntaxNode[]>();
    for (const node of nodes) if (!node.interpolation) append(byName, node.name, node);
    return byName.size > 0 ? ` ${name}: {${[...byName].map(([key, same]) => this.#member(key, same)).join("")} };` : "";
  }

  #member(key: string, nodes: readonly SyntaxNode[]): string {
    return `${this.#comment(nodes[0]!)} ${key}: ${intersect(nodes.map((node) => this.of(node)))};`;
  }

  #conditions(selections: readonly SyntaxNode[]): string {
    const byCondition = new Map<string, SyntaxNode[]>();
    for (const node of selections.filter(isFragmentUse)) append(byCondition, typeConditionOf(node), node);
    byCondition.delete("");
    const members = [...byCondition].map(([condition, uses]) => {
      const shapeOf = (member: string, type: string): string => {
        const shapes = uses.filter((use) => use.type === type).map((use) => this.of(use));
        return shapes.length > 0 ? ` ${member}: ${intersect(shapes)};` : "";
      };
      const types = this.#schema ? possibleTypesOf(condition, this.#schema).map((name) => `"${name}"`) : ["string"];
      return ` ${condition}: {${shapeOf("shape", "infrag")}${shapeOf("spread", "fragsprd")} types: ${types.join(" | ") || "never"} };`;
    });
    const aliases = new Set(selections.flatMap(({ name, alias }) => (name === "__typename" && alias) || []));
    if (aliases.size > 0)
      members.push(` $typename: {${[...aliases].map((alias) => ` ${alias}: unknown;`).join("")} };`);
    return members.length > 0 ? ` $on: {${members.join("")} };` : "";
  }

  /** What an editor shows on hovering. It must start a line, or it would belong to the member before. */
  #comment(node: SyntaxNode): string {
    const member = this.#schema && schemaMemberOf(node, this.#schema);
    const type = member?.type ?? (node.type === "var" && this.#schema ? variableTypeOf(node, this.#schema) : undefined);
    if (!type) return "";
    const description = member?.description ? ` ${asCommentText(member.description)}` : "";
    const deprecation =
      typeof member?.deprecationReason === "string" ? ` @deprecated ${asCommentText(member.deprecationReason)}` : "";
    return `\n  /** \`${String(type)}\`${description}${deprecation} */`;
  }
}

/** Escapes a schema's text, so that it can neither end a JSDoc comment nor start a tag in it. */
function asCommentText(text: string): string {
  return text.replace(/\s+/g, " ").replaceAll("*/", "*\\/").replaceAll("@", "\\@").trim();
}

/** An empty shape is `unknown`, since the compiler makes a symbol for each `{}`. */
function intersect(parts: readonly (string | false | undefined)[]): string {
  return [...new Set(parts.filter((part) => part && part !== "unknown"))].join(" & ") || "unknown";
}
