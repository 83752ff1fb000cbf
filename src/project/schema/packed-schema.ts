// A schema's definitions as compact plain data: what the cache stores, and what `LazySchema` builds types from.

import type {
  ConstDirectiveNode,
  ConstValueNode,
  DirectiveDefinitionNode,
  NamedTypeNode,
  NameNode,
  SchemaDefinitionNode,
  SchemaExtensionNode,
  StringValueNode,
  TypeDefinitionNode,
  TypeNode,
} from "graphql";
import { nameNode } from "../../document/ast.ts";
import { typeText } from "../../document/text/minify.ts";

export interface PackedSchema {
  readonly roots: Readonly<Partial<Record<"query" | "mutation" | "subscription", string>>>;
  readonly definitions: readonly (SchemaDefinitionNode | SchemaExtensionNode | DirectiveDefinitionNode)[];
  /** In the order of graphql-js's type map. One of its own types, such as `Int`, is only a name. */
  readonly types: readonly (PackedType | string)[];
}

type Absent = 0;
export type PackedDirective = readonly [name: string, args: readonly (readonly [string, ConstValueNode])[]];

/** `related` are a type's interfaces, or a union's members. */
export type PackedType = readonly [
  name: string,
  kind: `${TypeDefinitionNode["kind"]}`,
  description: string | Absent,
  directives: readonly PackedDirective[] | Absent,
  related: readonly string[],
  members: readonly PackedMember[],
];

export type PackedMember = readonly [
  name: string,
  type: string | Absent,
  description: string | Absent,
  directives: readonly PackedDirective[] | Absent,
  args: readonly PackedMember[] | Absent,
  defaultValue: ConstValueNode | Absent,
];

/** The parts that a type, a field, an argument or an enum value may have in the AST. */
export interface Definition {
  readonly kind: string;
  readonly name: NameNode;
  readonly description?: StringValueNode | undefined;
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
  readonly type?: TypeNode | undefined;
  readonly defaultValue?: ConstValueNode | undefined;
  readonly arguments?: readonly Definition[] | undefined;
  readonly fields?: readonly Definition[] | undefined;
  readonly values?: readonly Definition[] | undefined;
  readonly interfaces?: readonly NamedTypeNode[] | undefined;
  readonly types?: readonly NamedTypeNode[] | undefined;
}

/** For each kind of type: the AST's key for `related`, and its key and kind for the members. */
const PARTS: Record<PackedType[1], readonly [related?: string, members?: string, kind?: string]> = {
  ObjectTypeDefinition: ["interfaces", "fields", "FieldDefinition"],
  InterfaceTypeDefinition: ["interfaces", "fields", "FieldDefinition"],
  InputObjectTypeDefinition: [undefined, "fields", "InputValueDefinition"],
  EnumTypeDefinition: [undefined, "values", "EnumValueDefinition"],
  UnionTypeDefinition: ["types"],
  ScalarTypeDefinition: [],
};

export function packType(type: Definition): PackedType {
  return [
    type.name.value,
    type.kind as PackedType[1],
    type.description?.value ?? 0,
    packDirectives(type),
    (type.interfaces ?? type.types ?? []).map(({ name }) => name.value),
    (type.fields ?? type.values ?? []).map(packMember),
  ];
}

export function packMember(member: Definition): PackedMember {
  return [
    member.name.value,
    member.type ? typeText(member.type) : 0,
    member.description?.value ?? 0,
    packDirectives(member),
    member.arguments?.length ? member.arguments.map(packMember) : 0,
    member.defaultValue ?? 0,
  ];
}

function packDirectives({ directives }: Definition): PackedDirective[] | Absent {
  if (!directives?.length) return 0;
  return directives.map(({ name, arguments: given = [] }) => [
    name.value,
    given.map((argument) => [argument.name.value, argument.value]),
  ]);
}

/** The type's AST, without locations. Its members are unpacked when they are first read. */
export function unpackType([name, kind, description, directives, related, members]: PackedType): Definition {
  const [relatedKey, membersKey, memberKind] = PARTS[kind];
  const type: Definition & Record<string, unknown> = {
    kind,
    description: unpackDescription(description),
    name: nameNode(name),
    directives: unpackDirectives(directives),
  };
  if (relatedKey) type[relatedKey] = related.map(unpackTypeName);
  let unpacked: Definition[] | undefined;
  const get = (): Definition[] => (unpacked ??= members.map((member) => unpackMember(member, memberKind!)));
  return membersKey ? Object.defineProperty(type, membersKey, { get, enumerable: true }) : type;
}

function unpackMember(packed: PackedMember, kind: string): Definition {
  const args = packed[4] || [];
  return {
    kind,
    description: unpackDescription(packed[2]),
    name: nameNode(packed[0]),
    arguments: kind === "FieldDefinition" ? args.map((one) => unpackMember(one, "InputValueDefinition")) : undefined,
    type: packed[1] ? unpackTypeName(packed[1]) : undefined,
    defaultValue: packed[5] || undefined,
    directives: unpackDirectives(packed[3]),
  };
}

function unpackDescription(value: string | Absent): StringValueNode | undefined {
  return value === 0 ? undefined : ({ kind: "StringValue", value } as StringValueNode);
}

function unpackDirectives(directives: readonly PackedDirective[] | Absent): ConstDirectiveNode[] {
  return (directives || []).map(([name, args]) => ({
    kind: "Directive",
    name: nameNode(name),
    arguments: args.map(([argument, value]) => ({ kind: "Argument", name: nameNode(argument), value })),
  })) as ConstDirectiveNode[];
}

function unpackTypeName(text: string): TypeNode {
  if (text.endsWith("!")) return { kind: "NonNullType", type: unpackTypeName(text.slice(0, -1)) } as TypeNode;
  if (text.endsWith("]")) return { kind: "ListType", type: unpackTypeName(text.slice(1, -1)) } as TypeNode;
  return { kind: "NamedType", name: nameNode(text) } as TypeNode;
}
