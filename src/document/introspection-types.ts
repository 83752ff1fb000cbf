// graphql-js gives every schema its own introspection types, which have more than an older server's.

import {
  GraphQLError,
  type ASTVisitor,
  type DefinitionNode,
  type GraphQLSchema,
  type ValidationContext,
} from "graphql";

/** A type in the shape that an introspection result has. */
export interface DescribedType {
  readonly name: string;
  readonly fields?: readonly { readonly name: string; readonly args?: readonly { readonly name: string }[] }[] | null;
}

const ofServers = new WeakMap<GraphQLSchema, readonly DescribedType[]>();

/** Records the introspection types among those that the schema was built from, and returns the schema. */
export function withIntrospectionTypes(schema: GraphQLSchema, types: readonly DescribedType[]): GraphQLSchema {
  const own = types.filter(({ name, fields }) => name.startsWith("__") && fields);
  if (own.length > 0) ofServers.set(schema, own);
  return schema;
}

export function introspectionTypesOf(schema: GraphQLSchema): readonly DescribedType[] {
  return ofServers.get(schema) ?? [];
}

/** The cheap test that spares most SDL a second parse. */
export function mayDefineIntrospectionTypes(sdl: string): boolean {
  return sdl.includes("type __");
}

export function objectTypesIn(definitions: readonly DefinitionNode[]): DescribedType[] {
  return definitions
    .filter((one) => one.kind === "ObjectTypeDefinition")
    .map(({ name, fields }) => ({
      name: name.value,
      fields: fields?.map((field) => ({
        name: field.name.value,
        args: field.arguments?.map((argument) => ({ name: argument.name.value })) ?? [],
      })),
    }));
}

/** Reports the fields and arguments of introspection types that graphql-js has and the server has not. */
export function ServerIntrospectionRule(context: ValidationContext): ASTVisitor {
  const types = introspectionTypesOf(context.getSchema());
  if (types.length === 0) return {};
  return {
    Field(node) {
      const type = types.find(({ name }) => name === context.getParentType()?.name);
      const name = node.name.value;
      if (!type || !context.getFieldDef() || name === "__typename") return;
      const report = (message: string, at: object): void =>
        context.reportError(Object.assign(new GraphQLError(message), { nodes: [at] }));
      const field = type.fields!.find((one) => one.name === name);
      if (!field) return report(`The server's type "${type.name}" has no field "${name}".`, node);
      for (const argument of node.arguments ?? []) {
        if (field.args?.every((one) => one.name !== argument.name.value))
          report(`The server's field "${type.name}.${name}" has no argument "${argument.name.value}".`, argument);
      }
    },
  };
}
