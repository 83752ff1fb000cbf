import {
  GraphQLSchema,
  introspectionTypes,
  specifiedScalarTypes,
  type GraphQLDirective,
  type GraphQLInterfaceType,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from "graphql";
import { append } from "../../document/program.ts";
import { buildDirective, buildType } from "./build-type.ts";
import { unpackType, type PackedSchema, type PackedType } from "./packed-schema.ts";

type Implementations = ReturnType<GraphQLSchema["getImplementations"]>;

/**
 * A schema that builds each type, and each type's fields, when they are first asked for. To its users it equals the one
 * that `buildASTSchema` gives: graphql-js reads a schema through the methods that this overrides.
 */
export class LazySchema extends GraphQLSchema {
  /** Own members are kept apart, since tools copy a schema by its properties or wrap it, which `#` members do not survive. */
  private readonly lazy: {
    readonly roots: PackedSchema["roots"];
    readonly types: Record<string, GraphQLNamedType>;
    readonly directives: readonly GraphQLDirective[];
    readonly implementers: ReadonlyMap<string, readonly PackedType[]>;
    readonly implementations: Map<string, Implementations>;
  };

  constructor({ roots, definitions, types: packed }: PackedSchema) {
    const astNode = definitions.find((one) => one.kind === "SchemaDefinition");
    const extensionASTNodes = definitions.filter((one) => one.kind === "SchemaExtension");
    super({ assumeValid: true, description: astNode?.description?.value, astNode, extensionASTNodes });

    const standard = new Map([...specifiedScalarTypes, ...introspectionTypes].map((type) => [type.name, type]));
    const types: Record<string, GraphQLNamedType> = Object.create(null);
    const typeNamed = (name: string): GraphQLNamedType => types[name]!;
    const implementers = new Map<string, PackedType[]>();
    for (const type of packed) {
      if (typeof type === "string") types[type] = standard.get(type)!;
      else {
        defineLazily(types, type[0], () => buildType(unpackType(type), typeNamed));
        if (type[1] !== "UnionTypeDefinition") for (const name of type[4]) append(implementers, name, type);
      }
    }
    for (const type of Object.values(super.getTypeMap())) types[type.name] ??= type;

    const own = definitions.flatMap((one) =>
      one.kind === "DirectiveDefinition" ? buildDirective(one, typeNamed) : [],
    );
    const others = super.getDirectives().filter(({ name }) => own.every((one) => one.name !== name));
    this.lazy = { roots, types, directives: [...own, ...others], implementers, implementations: new Map() };
  }

  override getTypeMap(): Record<string, GraphQLNamedType> {
    return this.lazy.types;
  }

  override getDirectives(): readonly GraphQLDirective[] {
    return this.lazy.directives;
  }

  override getQueryType(): GraphQLObjectType | undefined {
    return this.rootNamed(this.lazy.roots.query);
  }

  override getMutationType(): GraphQLObjectType | undefined {
    return this.rootNamed(this.lazy.roots.mutation);
  }

  override getSubscriptionType(): GraphQLObjectType | undefined {
    return this.rootNamed(this.lazy.roots.subscription);
  }

  override getImplementations({ name }: GraphQLInterfaceType): Implementations {
    const { types, implementers, implementations } = this.lazy;
    const ofKind = (kind: PackedType[1]): unknown[] =>
      (implementers.get(name) ?? []).flatMap((type) => (type[1] === kind ? types[type[0]] : []));
    if (!implementations.has(name)) {
      const found = { objects: ofKind("ObjectTypeDefinition"), interfaces: ofKind("InterfaceTypeDefinition") };
      implementations.set(name, found as Implementations);
    }
    return implementations.get(name)!;
  }

  private rootNamed(name: string | undefined): GraphQLObjectType | undefined {
    return name === undefined ? undefined : (this.lazy.types[name] as GraphQLObjectType);
  }
}

function defineLazily<Value>(object: Record<string, Value>, key: string, make: () => Value): void {
  let value: Value | undefined;
  Object.defineProperty(object, key, {
    get: () => (value ??= make()),
    set(given: Value) {
      value = given;
    },
    enumerable: true,
    configurable: true,
  });
}
