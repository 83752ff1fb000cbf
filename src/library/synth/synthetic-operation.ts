import {
  doTypesOverlap,
  getNamedType,
  GraphQLBoolean,
  GraphQLNonNull,
  isAbstractType,
  isCompositeType,
  isNonNullType,
  isRequiredArgument,
  print,
  type GraphQLCompositeType,
  type GraphQLSchema,
  type GraphQLType,
} from "graphql";
import { toAst } from "../../document/ast.ts";
import { hasStandIn } from "../../document/interpolation.ts";
import { conditionOf, keyOf, named, NONE, type SyntaxNode } from "../../document/node.ts";
import { fieldOn, variableTypeOf, type Field } from "../../document/schema-types.ts";
import { variablesIn } from "../../document/usage.ts";
import type { Random } from "./random.ts";
import type { Values } from "./values.ts";

/** What all the documents of one run share. */
export interface SynthesisContext {
  readonly schema: GraphQLSchema;
  readonly random: Random;
  readonly values: Values;
  /** `Type.field` for each field that was selected. */
  readonly covered: Set<string>;
  /** The models' arguments, directives and variables that are invalid, and so are not copied. */
  readonly invalid: ReadonlySet<SyntaxNode>;
}

/**
 * The field, arguments and type behind each response key at one place in the response. A key is reused only for the
 * same ones, so fields never conflict.
 */
type Keys = Map<string, { readonly meaning: string; readonly below: Keys }>;

interface Place {
  readonly type: GraphQLCompositeType;
  readonly keys: Keys;
  /** How many more levels of fields may be generated. */
  readonly depthLeft: number;
  /** Set at the root of a mutation or a subscription, where no field may be added or left out. */
  readonly fixed?: boolean;
}

const MAX_FIELDS = 200;
const printed = new WeakMap<SyntaxNode, string>();

/**
 * Builds one synthetic operation that is valid by construction. `model` is the user's operation that it varies, if any.
 */
export class SyntheticOperation {
  readonly variables = new Map<string, unknown>();
  readonly #context: SynthesisContext;
  readonly #model: SyntaxNode | undefined;
  readonly #declarations = new Map<string, string>();
  readonly #fragments: string[] = [];
  #fields = 0;

  constructor(context: SynthesisContext, model: SyntaxNode | undefined) {
    this.#context = context;
    this.#model = model;
  }

  write(operation: string, name: string, type: GraphQLCompositeType, written: readonly SyntaxNode[]): string {
    const place = { type, keys: new Map(), depthLeft: 3, fixed: operation !== "query" };
    let body: string;
    if (operation === "subscription" || (operation === "mutation" && written.length === 0)) {
      const model = written.find((one) => fieldOn(type, one.name, this.#context.schema) && !one.name.startsWith("__"));
      body = this.#field(
        model ? fieldOn(type, model.name, this.#context.schema)! : this.#someField(type, 3)!,
        model,
        place,
      );
    } else body = this.#selections(written, place);
    const declarations = this.#declarations.size > 0 ? `(${[...this.#declarations.values()].join(", ")})` : "";
    return [`${operation} ${name}${declarations} { ${body} }`, ...this.#fragments].join("\n");
  }

  #selections(written: readonly SyntaxNode[], place: Place): string {
    const { random, schema } = this.#context;
    const texts: string[] = [];
    const hasRoom = (): boolean => this.#fields < MAX_FIELDS;
    for (const node of written) {
      const text = (place.fixed || (hasRoom() && random.chance(85))) && this.#fromModel(node, place);
      if (text) texts.push(text);
    }
    const added =
      place.fixed || !hasRoom() ? 0 : written.length === 0 ? 1 + random.below(4) : Number(random.chance(25));
    for (let count = 0; count < added; count++) {
      const members = isAbstractType(place.type) ? schema.getPossibleTypes(place.type) : [];
      const field = this.#someField(place.type, place.depthLeft);
      if (members.length > 0 && (!field || random.chance(40)))
        texts.push(this.#fragment(NONE, { ...place, type: random.among(members) }));
      else if (field) texts.push(this.#field(field, undefined, place));
    }
    if (texts.length === 0) texts.push(this.#field(fieldOn(place.type, "__typename", schema)!, undefined, place));
    if (random.chance(8)) texts.push(random.among(texts));
    return random.chance(8) ? this.#wrap(texts.join(" "), place.type, "") : texts.join(" ");
  }

  #fromModel(node: SyntaxNode, place: Place): string | undefined {
    const { schema } = this.#context;
    if (node.interpolation || hasStandIn(keyOf(node)) || named(node.directives, "client")) return undefined;
    if (node.type === "fld") {
      const field = fieldOn(place.type, node.name, schema);
      return field && this.#field(field, node, place);
    }
    const fragment = node.type === "fragsprd" ? node.targets[0] : node;
    const type = fragment && (conditionOf(fragment) ? schema.getType(conditionOf(fragment)) : place.type);
    if (!isCompositeType(type) || !doTypesOverlap(schema, type, place.type)) return undefined;
    return this.#fragment(fragment!.selections!, { ...place, type }, node);
  }

  #fragment(written: readonly SyntaxNode[], place: Place, model?: SyntaxNode): string {
    return this.#wrap(this.#selections(written, place), place.type, this.#condition(model));
  }

  #wrap(body: string, type: GraphQLCompositeType, directive: string): string {
    if (this.#context.random.chance(50)) return `... on ${type.name}${directive} { ${body} }`;
    const name = `${type.name}Part${this.#fragments.length + 1}_`;
    this.#fragments.push(`fragment ${name} on ${type.name} { ${body} }`);
    return `...${name}${directive}`;
  }

  #field(field: Field, model: SyntaxNode | undefined, place: Place): string {
    const { random, covered, schema } = this.#context;
    this.#fields++;
    covered.add(`${place.type.name}.${field.name}`);
    const given = this.#arguments(field, model);
    const meaning = `${field.name}${given}:${String(field.type)}`;
    const wanted = model ? keyOf(model) : field.name;
    let key = wanted;
    let isFree = !random.chance(8) && (place.keys.get(key)?.meaning ?? meaning) === meaning;
    for (let number = 2; !isFree; number++) isFree = !place.keys.has((key = wanted.replace(/^_+/, "_") + number));
    if (!place.keys.has(key)) place.keys.set(key, { meaning, below: new Map() });

    const type = getNamedType(field.type);
    const written = model?.selections ?? NONE;
    // Introspection has a depth limit of its own.
    const depthLeft = type.name.startsWith("__") ? 0 : model ? 1 : place.depthLeft - 1;
    const below = isCompositeType(type)
      ? ` { ${this.#selections(written, { type, keys: place.keys.get(key)!.below, depthLeft })} }`
      : "";
    const condition = place.fixed && place.type === schema.getSubscriptionType() ? "" : this.#condition(model);
    return `${key === field.name ? "" : `${key}: `}${field.name}${given}${condition}${below}`;
  }

  /** A random field. It retries up to twice for one that no document has selected yet. */
  #someField(type: GraphQLCompositeType, depthLeft: number): Field | undefined {
    const { random, covered } = this.#context;
    const all = "getFields" in type ? Object.values(type.getFields()) : [];
    const fields = depthLeft > 0 ? all : all.filter((field) => !isCompositeType(getNamedType(field.type)));
    if (fields.length === 0) return undefined;
    let field = random.among(fields);
    for (let tries = 0; tries < 2 && covered.has(`${type.name}.${field.name}`); tries++) field = random.among(fields);
    return field;
  }

  #arguments(field: Field, model: SyntaxNode | undefined): string {
    const texts = field.args.flatMap((argument) => {
      const written = named(model?.arguments, argument.name);
      const text = written && this.#asWritten(written);
      if (text) return text;
      const wanted =
        isRequiredArgument(argument) || (!model && (argument.name === "first" || this.#context.random.chance(15)));
      return wanted ? `${argument.name}: $${this.#declare(argument.name, argument.type)}` : [];
    });
    return texts.length > 0 ? `(${texts.join(", ")})` : "";
  }

  #condition(model: SyntaxNode | undefined): string {
    const { random } = this.#context;
    const directive = model?.directives.find(({ name }) => name === "skip" || name === "include");
    const written = named(directive?.arguments, "if");
    const text = written && this.#asWritten(written);
    if (text) return ` @${directive!.name}(${text})`;
    if (!random.chance(6)) return "";
    return ` @${random.among(["skip", "include"])}(if: $${this.#declare("on", new GraphQLNonNull(GraphQLBoolean))})`;
  }

  /** The argument's text, with its variables declared as the model declares them, if all that is valid. */
  #asWritten(argument: SyntaxNode): string | undefined {
    const { invalid, schema, values, random } = this.#context;
    const variables = variablesIn(argument.value!).map(({ name }) => named(this.#model!.variables, name.value));
    if (invalid.has(argument) || variables.some((variable) => !variable || invalid.has(variable))) return undefined;
    for (const variable of variables as SyntaxNode[]) {
      if (this.#declarations.has(variable.name)) continue;
      const type = variableTypeOf(variable, schema)!;
      this.#declarations.set(variable.name, textOf(variable));
      if (isNonNullType(type) || random.chance(80)) this.variables.set(variable.name, values.of(type));
    }
    return textOf(argument);
  }

  #declare(wanted: string, type: GraphQLType): string {
    let name = wanted;
    for (let number = 2; this.#declarations.has(name) || named(this.#model?.variables, name); number++)
      name = wanted + number;
    this.#declarations.set(name, `$${name}: ${String(type)}`);
    this.variables.set(name, this.#context.values.of(type));
    return name;
  }
}

function textOf(node: SyntaxNode): string {
  let text = printed.get(node);
  if (text === undefined) printed.set(node, (text = print(toAst(node))));
  return text;
}
