import { getNamedType, type GraphQLNamedType, type GraphQLSchema, type GraphQLType } from "graphql";
import { memberOn, membersOf } from "../document/schema-types.ts";

/** An old and a new schema, which may be the same. It guesses the new names of the types that only the old one has. */
export class SchemaChange {
  readonly from: GraphQLSchema;
  readonly schema: GraphQLSchema;
  readonly #known = new Map<string, string | undefined>();

  constructor(from: GraphQLSchema, schema: GraphQLSchema) {
    this.from = from;
    this.schema = schema;
  }

  /** Undefined for a type that is still there, or has no likely successor. */
  successorOf(name: string): string | undefined {
    const old = this.schema.getType(name) ? undefined : this.from.getType(name);
    if (old && !this.#known.has(name)) this.#known.set(name, this.#byUses(old) ?? this.#byMembers(old));
    return this.#known.get(name);
  }

  /** A type of either schema as the new one would write it. */
  textNow(type: GraphQLType): string {
    return String(type).replace(/\w+/, (name) => this.successorOf(name) ?? name);
  }

  /** The one new type that the fields which had the old one have now, if it shares a member with that. */
  #byUses(old: GraphQLNamedType): string | undefined {
    const successors = new Set<GraphQLNamedType>();
    for (const owner of Object.values(this.from.getTypeMap())) {
      for (const member of membersOf(owner)) {
        if (!("type" in member) || getNamedType(member.type) !== old) continue;
        const now = memberOn(this.schema.getType(owner.name), member.name);
        if (now && "type" in now) successors.add(getNamedType(now.type));
      }
    }
    const [only, other] = successors;
    return only && !other && this.#mayFollow(only, old) && shareOf(old, only) > 0 ? only.name : undefined;
  }

  /** The one new type with most of the old one's members. */
  #byMembers(old: GraphQLNamedType): string | undefined {
    const [best, second] = Object.values(this.schema.getTypeMap())
      .filter((type) => this.#mayFollow(type, old))
      .map((type) => ({ name: type.name, share: shareOf(old, type) }))
      .filter(({ share }) => share > 0.5)
      .toSorted((a, b) => b.share - a.share);
    return best?.share === second?.share ? undefined : best?.name;
  }

  #mayFollow(type: GraphQLNamedType, old: GraphQLNamedType): boolean {
    return type.constructor === old.constructor && !this.from.getType(type.name);
  }
}

function shareOf(old: GraphQLNamedType, type: GraphQLNamedType): number {
  const members = membersOf(old);
  return (
    members.filter(({ name }) => memberOn(type, name)).length / Math.max(members.length, membersOf(type).length, 1)
  );
}
