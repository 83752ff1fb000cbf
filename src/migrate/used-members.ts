// The members of a schema that a program uses: fields, arguments, input fields and enum values.

import { isInterfaceType, type GraphQLSchema } from "graphql";
import { isLocal } from "../clients/local-fields.ts";
import { forEachInput } from "../document/inputs.ts";
import { forEachNode, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { declarationIn, memberOn, membersOf, ownerTypeOf, type Field, type Member } from "../document/schema-types.ts";

/** Where a member stands in a schema, by names alone, so that it can be looked up in another. */
export interface Coordinate {
  readonly kind: "fld" | "arg" | "infld" | "enum";
  /** A type's name or, for a directive's argument, `@` and the directive's. */
  readonly owner: string;
  /** For a field's argument, the field's name. */
  readonly field?: string;
  readonly name: string;
}

export interface UsedMember {
  readonly coordinate: Coordinate;
  /** As the schema that the documents were written for has it. */
  readonly before: Member;
  readonly uses: SyntaxNode[];
  /** Its coordinates under the new schema. Its parent may have another type there, and not the same one at each use. */
  readonly now: Map<string, Coordinate>;
}

export function findUsedMembers(program: Program): UsedMember[] {
  const schema = program.schema!;
  const from = program.from ?? schema;
  const used = new Map<Member, UsedMember>();
  const note = (node: SyntaxNode): void => {
    // As for paths, the new schema answers where the old one does not.
    const known = declarationIn(node, from) ? from : schema;
    const before = declarationIn(node, known);
    if (!before || node.name.startsWith("__") || (program.hasClients && isLocal(node))) return;
    if (!used.has(before))
      used.set(before, { coordinate: coordinateOf(node, known)!, before, uses: [], now: new Map() });
    const member = used.get(before)!;
    member.uses.push(node);
    const now = (known !== schema && coordinateOf(node, schema)) || member.coordinate;
    member.now.set(showCoordinate(now), now);
  };
  for (const definition of program.definitions) {
    forEachNode(definition, (node) => {
      note(node);
      forEachInput(node, note);
    });
  }
  return [...used.values()];
}

export function coordinateOf(node: SyntaxNode, schema: GraphQLSchema): Coordinate | undefined {
  const { name } = node;
  const parent = node.parent!;
  if (node.type === "arg" && parent.type === "direc") return { kind: "arg", owner: `@${parent.name}`, name };
  const owner = ownerTypeOf(node.type === "arg" ? parent : node, schema)?.name;
  const kind = node.type as Coordinate["kind"];
  return owner ? { kind, owner, name, ...(kind === "arg" && { field: parent.name }) } : undefined;
}

/** As in `User.email`, `User.avatar(size:)` and `@skip(if:)`. */
export function showCoordinate({ kind, owner, field, name }: Coordinate): string {
  return kind === "arg" ? `${owner}${field ? `.${field}` : ""}(${name}:)` : `${owner}.${name}`;
}

/** The members of the type, field or directive that has this one. Undefined if the schema lacks that. */
export function siblingsIn(schema: GraphQLSchema, { kind, owner, field }: Coordinate): readonly Member[] | undefined {
  if (owner.startsWith("@")) return schema.getDirective(owner.slice(1))?.args;
  const type = schema.getType(owner);
  return kind === "arg" ? (memberOn(type, field!) as Field | undefined)?.args : type ? membersOf(type) : undefined;
}

export function memberIn(schema: GraphQLSchema, coordinate: Coordinate): Member | undefined {
  if (coordinate.kind !== "arg") return memberOn(schema.getType(coordinate.owner), coordinate.name);
  return siblingsIn(schema, coordinate)?.find(({ name }) => name === coordinate.name);
}

/** A path that selects the member's uses and no others. `on=` holds for an interface's implementations too, which are left out. */
export function pathTo({ coordinate }: UsedMember, all: readonly UsedMember[], schema: GraphQLSchema): string {
  const { kind, owner, field, name } = coordinate;
  if (kind === "infld" || kind === "enum") return `//.../${owner}.${name}[type=${kind}]`;
  const argument = kind === "arg" ? `/${name}[type=arg]` : "";
  if (owner.startsWith("@")) return `//.../${owner}${argument}`;
  const type = schema.getType(owner);
  const implementations = (isInterfaceType(type) ? all : [])
    .map((one) => one.coordinate)
    .filter((other) => other.name === name && other.field === field)
    .flatMap((other) => {
      const otherType = schema.getType(other.owner);
      return otherType && "getInterfaces" in otherType && otherType.getInterfaces().includes(type as never)
        ? other.owner
        : [];
    });
  const excluded = implementations.length > 0 ? `[on!=${implementations.join("|")}]` : "";
  return `//.../${owner}.${field ?? name}${excluded}${argument}`;
}
