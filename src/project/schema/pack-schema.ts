import {
  getDirectiveValues,
  introspectionTypes,
  isTypeDefinitionNode,
  specifiedDirectives,
  specifiedScalarTypes,
  type DefinitionNode,
  type TypeNode,
} from "graphql";
import { LazySchema } from "./lazy-schema.ts";
import { packType, type Definition, type PackedSchema } from "./packed-schema.ts";

const OBJECT = "ObjectTypeDefinition";
const INTERFACE = "InterfaceTypeDefinition";
const INPUT = "InputObjectTypeDefinition";
const LEAVES = ["ScalarTypeDefinition", "EnumTypeDefinition"];
const INPUT_KINDS = [...LEAVES, INPUT];
const OUTPUT_KINDS = [...LEAVES, OBJECT, INTERFACE, "UnionTypeDefinition"];

/**
 * Packs merged definitions. A `LazySchema` must not fail later, so this throws wherever graphql-js might refuse to build
 * the schema or to validate against it. The caller then leaves it to graphql-js, which tells the user why.
 */
export function packSchema(all: readonly DefinitionNode[]): PackedSchema {
  const scalars = new Set(specifiedScalarTypes.map(({ name }) => name));
  const isStandard = new Set([...scalars, ...introspectionTypes.map(({ name }) => name)]);
  const types: readonly Definition[] = all.filter(isTypeDefinitionNode);
  const definitions = all.filter((one) => !isTypeDefinitionNode(one)) as PackedSchema["definitions"];
  const kinds = new Map(types.flatMap(({ name, kind }) => (isStandard.has(name.value) ? [] : [[name.value, kind]])));
  for (const name of scalars) kinds.set(name, LEAVES[0]!);
  const standardDirectives = new Map(specifiedDirectives.map((one) => [one.name, one]));
  const packed: PackedSchema["types"][number][] = [];
  const listed = new Set(types.map(({ name }) => name.value));

  function use(type: TypeNode, allowed: readonly string[]): void {
    if (type.kind !== "NamedType") return use(type.type, allowed);
    const { value } = type.name;
    if (!allowed.includes(kinds.get(value)!)) throw new Error(`The type "${value}" is unknown or misplaced.`);
    // One of graphql-js's scalars is in the schema only if something uses it.
    if (!listed.has(value) && listed.add(value)) packed.push(value);
  }
  function check(one: Definition): void {
    if (one.type) use(one.type, one.kind === "FieldDefinition" ? OUTPUT_KINDS : INPUT_KINDS);
    for (const { name } of one.directives ?? []) {
      const isRead = name.value === "deprecated" || name.value === "specifiedBy";
      if (isRead) getDirectiveValues(standardDirectives.get(name.value)!, one);
    }
    one.interfaces?.forEach((type) => use(type, [INTERFACE]));
    one.types?.forEach((type) => use(type, [OBJECT]));
    (one.fields ?? one.values ?? one.arguments)?.forEach(check);
  }
  for (const type of types) {
    packed.push(isStandard.has(type.name.value) ? type.name.value : packType(type));
    if (!isStandard.has(type.name.value)) check(type);
  }
  for (const one of definitions) if (one.kind === "DirectiveDefinition") check(one);

  const result = { roots: rootsOf(definitions, kinds), definitions, types: packed };
  // graphql-js reads defaults as it builds a type, which never ends for one that holds itself.
  const schema = new LazySchema(result);
  for (const { kind, name, fields } of types) {
    if (kind === INPUT && fields?.some(({ defaultValue }) => /Object|List/.test(defaultValue?.kind ?? "")))
      (schema.getType(name.value) as { getFields(): unknown }).getFields();
  }
  return result;
}

/** Without a schema definition, the roots are the types that have their usual names. */
function rootsOf(definitions: PackedSchema["definitions"], kinds: ReadonlyMap<string, string>): PackedSchema["roots"] {
  const roots: Record<string, string> = {};
  for (const one of definitions)
    if ("operationTypes" in one)
      for (const { operation, type } of one.operationTypes ?? []) roots[operation] = type.name.value;
  if (!definitions.some(({ kind }) => kind === "SchemaDefinition"))
    for (const name of ["Query", "Mutation", "Subscription"]) if (kinds.has(name)) roots[name.toLowerCase()] = name;
  const names = Object.values(roots);
  if (!roots.query || new Set(names).size < names.length || names.some((name) => kinds.get(name) !== OBJECT))
    throw new Error("The root types are not different object types.");
  return roots;
}
