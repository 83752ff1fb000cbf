// Builds one type or directive from its definition, as `buildASTSchema` does for all at once.

import {
  DEFAULT_DEPRECATION_REASON,
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLUnionType,
  valueFromAST,
  versionInfo,
  type DirectiveDefinitionNode,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLType,
  type StringValueNode,
  type TypeNode,
} from "graphql";
import type { Definition } from "./packed-schema.ts";

type TypeNamed = (name: string) => GraphQLNamedType;

/** The constructors' options differ between versions, and are known here for the releases of graphql 15 to 17. */
export function canBuildTypes(): boolean {
  return versionInfo.major <= 17 && !versionInfo.preReleaseTag;
}

export function buildType(astNode: Definition, typeNamed: TypeNamed): GraphQLNamedType {
  const config = { name: astNode.name.value, description: astNode.description?.value, astNode, extensionASTNodes: [] };
  const fields = (): object => membersOf(astNode.fields, typeNamed);
  const related = (): unknown[] => (astNode.interfaces ?? astNode.types!).map(({ name }) => typeNamed(name.value));
  switch (astNode.kind) {
    case "ObjectTypeDefinition":
      return new GraphQLObjectType({ ...config, fields, interfaces: related } as never);
    case "InterfaceTypeDefinition":
      return new GraphQLInterfaceType({ ...config, fields, interfaces: related } as never);
    case "UnionTypeDefinition":
      return new GraphQLUnionType({ ...config, types: related } as never);
    case "EnumTypeDefinition": {
      const values = (): object => membersOf(astNode.values, typeNamed);
      const takesFunction = versionInfo.major > 16 || (versionInfo.major === 16 && versionInfo.minor >= 9);
      return new GraphQLEnumType({ ...config, values: takesFunction ? values : values() } as never);
    }
    case "InputObjectTypeDefinition": {
      const isOneOf = astNode.directives!.some(({ name }) => name.value === "oneOf");
      return new GraphQLInputObjectType({ ...config, fields, isOneOf } as never);
    }
    default: {
      const url = textOfDirective(astNode, "specifiedBy");
      return new GraphQLScalarType({ ...config, specifiedByURL: url, specifiedByUrl: url } as never);
    }
  }
}

export function buildDirective(astNode: DirectiveDefinitionNode, typeNamed: TypeNamed): GraphQLDirective {
  return new GraphQLDirective({
    name: astNode.name.value,
    description: astNode.description?.value,
    locations: astNode.locations.map(({ value }) => value),
    isRepeatable: astNode.repeatable,
    args: membersOf(astNode.arguments, typeNamed),
    deprecationReason: deprecationOf(astNode),
    astNode,
  } as never);
}

/** The configuration of each field, argument or enum value, by its name. */
function membersOf(members: readonly Definition[] = [], typeNamed: TypeNamed): object {
  const configs: Record<string, object> = Object.create(null);
  for (const astNode of members) {
    const type = astNode.type && typeFor(astNode.type, typeNamed);
    const literal = astNode.defaultValue;
    configs[astNode.name.value] = {
      type,
      description: astNode.description?.value,
      args: astNode.arguments?.length ? membersOf(astNode.arguments, typeNamed) : undefined,
      defaultValue: literal && versionInfo.major < 17 ? valueFromAST(literal, type as GraphQLInputType) : undefined,
      default: literal && { literal },
      deprecationReason: deprecationOf(astNode),
      astNode,
    };
  }
  return configs;
}

function deprecationOf(astNode: Definition): string | undefined {
  return textOfDirective(astNode, "deprecated");
}

/** The one argument of `@deprecated` or `@specifiedBy`, which packing has checked to be a string. */
function textOfDirective({ directives }: Definition, name: string): string | undefined {
  const directive = directives?.find((one) => one.name.value === name);
  return directive && ((directive.arguments?.[0]?.value as StringValueNode)?.value ?? DEFAULT_DEPRECATION_REASON);
}

function typeFor(node: TypeNode, typeNamed: TypeNamed): GraphQLType {
  if (node.kind === "NamedType") return typeNamed(node.name.value);
  const inner = typeFor(node.type, typeNamed);
  return node.kind === "ListType" ? new GraphQLList(inner) : new GraphQLNonNull(inner as GraphQLScalarType);
}
