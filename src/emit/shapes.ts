import { isAbstractType, type GraphQLSchema } from "graphql";
import { groupByKey } from "../document/conflicts.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { forEachNode, type SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";
import { schemaMemberOf, variableTypeOf } from "../document/schema-types.ts";
import { closureOf } from "../document/usage.ts";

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
    return intersect([groups && this.#nameFor(`{${groups} }`), node.selections && this.#ofSelections(node)]);
  }

  #ofSelections(holder: SyntaxNode): string {
    let name = this.#selections.get(holder);
    if (name !== undefined) return name;
    const selections = holder.selections!;
    const fields = [
      ...groupByKey(selections.filter(({ type, alias }) => type === "fld" && !hasStandIn(alias ?? ""))),
    ].map(([key, nodes]) => this.#member(key, nodes));
    const fragments = selections.flatMap((one) => (one.type === "infrag" ? one : (one.targets[0] ?? [])));
    const members =
      fields.join("") +
      this.#group(
        "$on",
        fragments.filter(({ type, name: condition }) => type === "infrag" && condition),
      );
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
    const first = nodes[0]!;
    const shape = intersect(nodes.map((node) => this.of(node)));
    if (first.type !== "infrag") return `${this.#comment(first)} ${key}: ${shape};`;
    const possible = (this.#schema && possibleTypesOf(key, this.#schema)) ?? [key];
    return ` ${key}: { shape: ${shape}; types: ${possible.map((name) => `"${name}"`).join(" | ") || "never"} };`;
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

function possibleTypesOf(name: string, schema: GraphQLSchema): string[] | undefined {
  const type = schema.getType(name);
  return isAbstractType(type)
    ? schema
        .getPossibleTypes(type)
        .map((one) => one.name)
        .toSorted()
    : undefined;
}

/**
 * The `$paths` argument that lists, for `pick`, the object types of each interface or union in a type condition. Empty
 * if there is none.
 */
export function possibleTypesArgument(definition: SyntaxNode, schema: GraphQLSchema | undefined): string {
  const entries = new Map<string, string[]>();
  for (const part of schema ? closureOf(definition) : []) {
    forEachNode(part, ({ type, name }) => {
      const possible = type === "infrag" && possibleTypesOf(name, schema!);
      if (possible) entries.set(name, possible);
    });
  }
  return entries.size > 0 ? `, ${JSON.stringify(Object.fromEntries(entries))}` : "";
}
