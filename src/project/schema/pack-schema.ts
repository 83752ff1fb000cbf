import { introspectionTypes, isTypeDefinitionNode, specifiedScalarTypes, type DefinitionNode } from "graphql";
import { cached, groupBy } from "../../document/maps.ts";
import { LazySchema } from "./lazy-schema.ts";
import { mergeSchemaDefinitions } from "./merge-definitions.ts";
import {
  packMember,
  packType,
  unpackType,
  type Definition,
  type PackedDirective,
  type PackedMember,
  type PackedSchema,
  type PackedType,
} from "./packed-schema.ts";
import { scanSdl, type ScannedSdl } from "./scan-sdl.ts";

const OBJECT = "ObjectTypeDefinition";
const INTERFACE = "InterfaceTypeDefinition";
const UNION = "UnionTypeDefinition";
const INPUT = "InputObjectTypeDefinition";
const SCALAR = "ScalarTypeDefinition";
const INPUT_KINDS = [SCALAR, "EnumTypeDefinition", INPUT];
const OUTPUT_KINDS = [SCALAR, "EnumTypeDefinition", OBJECT, INTERFACE, UNION];

// A `LazySchema` must not fail later, so both functions throw wherever graphql-js might refuse to build the schema or to
// validate against it. The caller then leaves it to graphql-js, which tells the user why.

/** Packs SDL that has no imports. */
export function packSdl(texts: readonly string[]): PackedSchema {
  const scanned = texts.map(scanSdl);
  const byName = groupBy(
    scanned.flatMap(({ types }) => types),
    ({ type }) => type[0],
  );
  const others = mergeSchemaDefinitions(scanned.flatMap((one) => one.others));
  return checked([...byName.values()].map(merged), others as PackedSchema["definitions"]);
}

/** Packs merged definitions. */
export function packDefinitions(all: readonly DefinitionNode[]): PackedSchema {
  const others = all.filter((one) => !isTypeDefinitionNode(one)) as PackedSchema["definitions"];
  return checked(all.filter(isTypeDefinitionNode).map(packType), others);
}

function merged(parts: ScannedSdl["types"]): PackedType {
  if (parts.length === 1) return parts[0]!.type;
  const definitions = parts.map(({ type, isExtension }) => ({
    ...unpackType(type),
    kind: isExtension ? type[1].replace("Definition", "Extension") : type[1],
  }));
  return packType(mergeSchemaDefinitions(definitions as DefinitionNode[])[0] as Definition);
}

function checked(types: readonly PackedType[], definitions: PackedSchema["definitions"]): PackedSchema {
  const scalars = specifiedScalarTypes.map(({ name }) => name);
  const isStandard = new Set([...scalars, ...introspectionTypes.map(({ name }) => name)]);
  const own = types.filter((type) => !isStandard.has(type[0]));
  const kinds = new Map<string, string>(own.map((type) => [type[0], type[1]]));
  for (const name of scalars) kinds.set(name, SCALAR);
  const all: PackedSchema["types"][number][] = [];
  const listed = new Set(types.map((type) => type[0]));

  const namesInTypes = new Map<string, string>();

  function use(name: string, allowed: readonly string[]): void {
    if (!allowed.includes(kinds.get(name)!)) throw new Error(`The type "${name}" is unknown or misplaced.`);
    // One of graphql-js's scalars is in the schema only if something uses it.
    if (!listed.has(name) && listed.add(name)) all.push(name);
  }
  function checkMembers(members: readonly PackedMember[], allowed: readonly string[]): void {
    for (const member of members) {
      if (member[1]) use(cached(namesInTypes, member[1], withoutWrappers), allowed);
      if (member[3]) checkDirectives(member[3]);
      if (member[4]) checkMembers(member[4], INPUT_KINDS);
    }
  }
  for (const type of types) {
    const [name, kind, , directives, related, members] = type;
    all.push(isStandard.has(name) ? name : type);
    if (isStandard.has(name)) continue;
    if (directives) checkDirectives(directives);
    for (const other of related) use(other, [kind === UNION ? OBJECT : INTERFACE]);
    checkMembers(members, kind === INPUT ? INPUT_KINDS : OUTPUT_KINDS);
  }
  for (const one of definitions) if (one.kind === "DirectiveDefinition") checkMembers([packMember(one)], []);

  const packed = { roots: rootsOf(definitions, kinds), definitions, types: all };
  // graphql-js reads defaults as it builds a type, which never ends for one that holds itself.
  const risky = own.filter((type) => type[1] === INPUT && type[5].some(mayDefaultToObject));
  const schema = risky.length > 0 ? new LazySchema(packed) : undefined;
  for (const [name] of risky) (schema!.getType(name) as { getFields(): unknown }).getFields();
  return packed;
}

function withoutWrappers(type: string): string {
  return type.replace(/[[\]!]/g, "");
}

/** graphql-js reads these two as it builds a type. Any other form of them is left to it. */
function checkDirectives(directives: readonly PackedDirective[]): void {
  for (const [name, args] of directives) {
    const wanted = name === "deprecated" ? "reason" : name === "specifiedBy" && "url";
    const isText = args.length === 1 && args[0]![0] === wanted && args[0]![1].kind === "StringValue";
    if (wanted && !isText && !(name === "deprecated" && args.length === 0)) throw new Error(`@${name} is unusual.`);
  }
}

function mayDefaultToObject(member: PackedMember): boolean {
  return !!member[5] && (member[5].kind === "ObjectValue" || member[5].kind === "ListValue");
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
