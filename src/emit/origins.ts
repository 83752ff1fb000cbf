import { isAbstractType, type GraphQLSchema } from "graphql";
import { forEachNode, isFragmentUse, isOperation, keyOf, type SyntaxNode } from "../document/node.ts";
import { parentTypeOf } from "../document/schema-types.ts";
import { closureOf, isOpenEnded } from "../document/usage.ts";
import { typeConditionOf } from "../path/properties.ts";

/** The type conditions in one definition, without those in the fragments that it spreads. */
interface Conditions {
  readonly names: readonly string[];
  readonly needsOutline: boolean;
}

/**
 * Writes the `Origin` and the outline of generated paths as JS. The selections of each definition are one constant, so
 * the text grows with the documents, and a bundle has only those that its paths need.
 */
export class Origins {
  /** The name and the value of each constant, after those that it uses. */
  readonly constants: [name: string, code: string][] = [];
  readonly #loadSchema: () => GraphQLSchema | undefined;
  readonly #names = new Map<SyntaxNode, string>();
  readonly #conditions = new Map<SyntaxNode, Conditions>();

  /** `loadSchema` is called only if there is a type condition to look up. */
  constructor(loadSchema: () => GraphQLSchema | undefined) {
    this.#loadSchema = loadSchema;
  }

  get #schema(): GraphQLSchema | undefined {
    return this.#loadSchema();
  }

  /** For a `…Paths` constant, whose steps are response keys. It has an outline only if `$on` needs one. */
  ofConstant(definition: SyntaxNode): [origin: string, outline?: string] {
    const conditions = closureOf(definition).map((part) => this.#conditionsIn(part));
    const possibleTypes = this.#possibleTypes(conditions);
    const members = possibleTypes ? [`possibleTypes:${possibleTypes}`] : [];
    if (isOpenEnded(definition)) return [`{${members.join()}}`];
    if (isOperation(definition)) members.push(`rootKeys:${JSON.stringify(keysIn(definition))}`);
    else members.push(`condition:${JSON.stringify(typeConditionOf(definition))}`);
    const origin = `{${members.join()}}`;
    return conditions.some(({ needsOutline }) => needsOutline) ? [origin, this.#outline(definition)] : [origin];
  }

  /** For the `path` function, whose steps may name anything in these definitions. */
  ofAll(definitions: readonly SyntaxNode[]): [possibleTypes: string, outlines: string] {
    const conditions = closureOf(definitions).map((part) => this.#conditionsIn(part));
    return [this.#possibleTypes(conditions) ?? "{}", this.#list(definitions)];
  }

  #conditionsIn(definition: SyntaxNode): Conditions {
    let conditions = this.#conditions.get(definition);
    if (conditions) return conditions;
    const nodes: SyntaxNode[] = [];
    forEachNode(definition, (node) => void (typeConditionOf(node) && nodes.push(node)));
    const needsOutline = nodes.some((node) => isFragmentUse(node) && this.#needsOutline(node));
    this.#conditions.set(definition, (conditions = { names: nodes.map(typeConditionOf), needsOutline }));
    return conditions;
  }

  /** Undefined if there is no type condition or no schema. */
  #possibleTypes(conditions: readonly Conditions[]): string | undefined {
    const schema = conditions.some(({ names }) => names.length > 0) && this.#schema;
    if (!schema) return undefined;
    const all = new Set(conditions.flatMap(({ names }) => names));
    const abstract = [...all].filter((name) => isAbstractType(schema.getType(name)));
    return JSON.stringify(Object.fromEntries(abstract.map((name) => [name, possibleTypesOf(name, schema)])));
  }

  /**
   * `$on` looks for inline fragments in the outline. A spread needs it if it applies to only some objects, which without
   * a schema shows only in a sibling on another type.
   */
  #needsOutline(use: SyntaxNode): boolean {
    if (use.type === "infrag") return true;
    if (this.#schema) return !this.#alwaysApplies(use);
    return use.parent!.selections!.some((one) => isFragmentUse(one) && typeConditionOf(one) !== typeConditionOf(use));
  }

  #alwaysApplies(use: SyntaxNode): boolean {
    const parent = this.#schema && parentTypeOf(use, this.#schema);
    if (!parent) return false;
    if (parent.name === typeConditionOf(use)) return true;
    const accepted = new Set(possibleTypesOf(typeConditionOf(use), this.#schema));
    return possibleTypesOf(parent.name, this.#schema).every((name) => accepted.has(name));
  }

  #outline(node: SyntaxNode): string {
    const { type, name, alias, selections, targets } = node;
    const parts = [name, alias ?? typeConditionOf(node)].map((text) => JSON.stringify(text));
    if (type === "fld") {
      if (selections) parts.push(this.#list(selections));
      else if (!alias) parts.pop();
    } else {
      const definition = type === "fragsprd" ? targets[0] : node;
      parts.push(
        type === "infrag" || !definition ? this.#list(selections) : this.#constantFor(definition),
        `"${type}"`,
      );
      if (isFragmentUse(node)) parts.push(this.#alwaysApplies(node) ? "1" : JSON.stringify(sureKeysOf(definition)));
    }
    return `[${parts.join()}]`;
  }

  #list(selections: readonly SyntaxNode[] = []): string {
    return `[${selections.map((one) => this.#outline(one)).join()}]`;
  }

  #constantFor(definition: SyntaxNode): string {
    if (!this.#names.has(definition)) {
      const code = this.#list(definition.selections);
      this.#names.set(definition, `$s${this.constants.length}`);
      this.constants.push([this.#names.get(definition)!, code]);
    }
    return this.#names.get(definition)!;
  }
}

/** The object types for which a type condition holds. */
export function possibleTypesOf(name: string, schema: GraphQLSchema | undefined): string[] {
  const type = schema?.getType(name);
  const types = isAbstractType(type) ? schema!.getPossibleTypes(type) : [{ name }];
  return types.map((one) => one.name).toSorted();
}

/** Any directive may keep a field out of the response. */
function sureKeysOf(fragment: SyntaxNode | undefined): string[] {
  return (
    fragment?.selections!.filter(({ type, directives }) => type === "fld" && directives.length === 0).map(keyOf) ?? []
  );
}

function keysIn(definition: SyntaxNode): string[] {
  const nodes = new Set(definition.selections);
  for (const node of nodes)
    if (isFragmentUse(node)) for (const inner of (node.targets[0] ?? node).selections ?? []) nodes.add(inner);
  return [...new Set([...nodes].filter(({ type }) => type === "fld").map(keyOf))];
}
