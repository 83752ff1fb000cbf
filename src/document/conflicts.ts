import {
  isCompositeType,
  isListType,
  isNonNullType,
  isObjectType,
  print,
  type GraphQLSchema,
  type GraphQLType,
  type ValueNode,
} from "graphql";
import { maySpread, type Interpolation } from "./interpolation.ts";
import { cached } from "./maps.ts";
import { conditionOf, definitionOf, isFragmentUse, keyOf, liveSpreadsOf, type SyntaxNode } from "./node.ts";
import { append, type Program } from "./program.ts";
import { fieldOn, parentTypeOf } from "./schema-types.ts";

/**
 * A field at the same place in the response as another. It is `exclusive` if the two never apply to the same object.
 */
interface Peer {
  readonly field: SyntaxNode;
  readonly exclusive: boolean;
}

/**
 * Finds fields that share a response key and cannot be merged, across fragments and repeated parents. It looks only
 * around the field in question, and without a schema it reports only what is certain.
 */
export class Conflicts {
  readonly #program: Program;
  readonly #schema: GraphQLSchema | undefined;
  readonly #within: ReadonlySet<SyntaxNode> | undefined;
  readonly #peers = new Map<SyntaxNode, Peer[]>();
  readonly #fieldsByKey = new Map<SyntaxNode, Map<string, SyntaxNode[]>>();
  /** By response key: the one signature of all its fields, or false if they may differ. */
  readonly #soleSignatures = new Map<string, string | false>();

  /** With `within`, only the spreads in these definitions count as uses of a fragment. */
  constructor(program: Program, schema: GraphQLSchema | undefined, within?: ReadonlySet<SyntaxNode>) {
    this.#within = within;
    this.#program = program;
    this.#schema = schema;
  }

  /** The field may be one that is about to be added: it needs only its `parent`. */
  conflictWith(field: SyntaxNode): SyntaxNode | undefined {
    if (this.#isUniform(field)) return undefined;
    return this.#findPeers(field).find(({ field: other, exclusive }) => {
      if (!exclusive && (other.name !== field.name || argumentsKey(other) !== argumentsKey(field))) return true;
      return !sameShape(this.#typeOf(field), this.#typeOf(other));
    })?.field;
  }

  /** To be called when a selection has been put in the tree. The only other edit allowed between two questions is to remove one. */
  noteAdded(selection: SyntaxNode): void {
    if (this.#fieldsByKey.size === 0) return;
    if (selection.selections || selection.targets[0]) this.#peers.clear();
    for (const owner of ownersOf(selection)) {
      const byKey = this.#fieldsByKey.get(owner);
      if (byKey) for (const field of fieldsIn(selection)) append(byKey, keyOf(field), field);
    }
  }

  /** The other fields with this one's response key and place. */
  fieldsAtPlaceOf(field: SyntaxNode): SyntaxNode[] {
    return this.#peersOf(field).map((peer) => peer.field);
  }

  /** Whether the two fields are selected on one object of the response, under whatever keys. */
  areSiblings(field: SyntaxNode, other: SyntaxNode): boolean {
    const theirs = new Set(ownersOf(other, this.#within));
    return ownersOf(field, this.#within).some(
      (owner) =>
        theirs.has(owner) || (owner.type === "fld" && this.fieldsAtPlaceOf(owner).some((one) => theirs.has(one))),
    );
  }

  /** The fields at its place that may apply to the same object. */
  fieldsBeside(field: SyntaxNode): SyntaxNode[] {
    return this.#peersOf(field).flatMap((peer) => (peer.exclusive ? [] : peer.field));
  }

  /** An unknown interpolation that may give selections at the field's place in the response. */
  interpolationBeside(field: SyntaxNode): Interpolation | undefined {
    const tailsOf = (holder: SyntaxNode): SyntaxNode[] =>
      [...fieldsOf(holder), ...(holder.selections ?? []), holder].flatMap(({ directives }) => directives);
    const holders = new Set([field]);
    const above = (one: SyntaxNode): SyntaxNode[] =>
      ownersOf(one, this.#within).flatMap((owner) => [
        owner,
        ...(owner.type === "fld" ? this.fieldsBeside(owner) : []),
      ]);
    // Unknown selections further up may repeat a parent field, with this one in it.
    for (const one of holders) for (const holder of one.type === "fld" ? above(one) : []) holders.add(holder);
    holders.delete(field);
    return [...holders]
      .flatMap((holder) => [...fieldsOf(holder, "interpolation"), ...tailsOf(holder)])
      .find(({ interpolation }) => interpolation && maySpread(interpolation))?.interpolation;
  }

  /**
   * Whether all fields with this response key are certain to merge. This fast check avoids the search for nearly all
   * fields.
   */
  #isUniform(field: SyntaxNode): boolean {
    // This reads the whole program, which does not pay for a question about a part of it.
    if (this.#within) return false;
    const key = keyOf(field);
    const signature = this.#signatureOf(field);
    const isAlike = (other: SyntaxNode): boolean =>
      other.type !== "fld" || other.removed || keyOf(other) !== key || this.#signatureOf(other) === signature;
    const known = this.#soleSignatures.get(key);
    const uniform =
      known === undefined
        ? this.#program.named(key).every(isAlike) && this.#program.aliased(key).every(isAlike)
        : known === signature;
    this.#soleSignatures.set(key, uniform && signature);
    return uniform;
  }

  /** Two fields with one response key and one signature can be merged. */
  #signatureOf(field: SyntaxNode): string {
    const head = field.arguments.length > 0 ? `${field.name}(${argumentsKey(field)})` : field.name;
    return this.#schema && field.name !== "__typename" ? `${head}: ${String(this.#typeOf(field))}` : head;
  }

  #findPeers(field: SyntaxNode): Peer[] {
    const key = keyOf(field);
    const found = new Map<SyntaxNode, boolean>();
    for (const owner of ownersOf(field, this.#within)) {
      const around = owner.type === "fld" ? this.#peersOf(owner) : [];
      for (const { field: holder, exclusive } of [{ field: owner, exclusive: false }, ...around]) {
        const byKey = cached(this.#fieldsByKey, holder, () => groupByKey(fieldsOf(holder)));
        for (const other of byKey.get(key) ?? []) {
          if (other === field || other.removed) continue;
          found.set(other, (found.get(other) ?? true) && (exclusive || this.#areExclusive(field, other)));
        }
      }
    }
    return [...found].map(([other, exclusive]) => ({ field: other, exclusive }));
  }

  #peersOf(field: SyntaxNode): Peer[] {
    let peers = this.#peers.get(field);
    if (!peers) this.#peers.set(field, (peers = this.#findPeers(field)));
    return peers;
  }

  #areExclusive(a: SyntaxNode, b: SyntaxNode): boolean {
    if (!this.#schema) {
      const [first, second] = [typeConditionAbove(a), typeConditionAbove(b)];
      return !!first && !!second && first !== second;
    }
    const [first, second] = [parentTypeOf(a, this.#schema), parentTypeOf(b, this.#schema)];
    return first !== second && isObjectType(first) && isObjectType(second);
  }

  #typeOf(field: SyntaxNode): GraphQLType | undefined {
    return this.#schema && fieldOn(parentTypeOf(field, this.#schema), field.name, this.#schema)?.type;
  }
}

/** The nearest fields, operations and unused fragments that select this field, directly or through fragments. */
export function ownersOf(field: SyntaxNode, within?: ReadonlySet<SyntaxNode>): SyntaxNode[] {
  const owners: SyntaxNode[] = [];
  const holders = new Set([field.parent!]);
  for (const holder of holders) {
    const uses =
      holder.type === "infrag"
        ? [holder]
        : liveSpreadsOf(holder).filter((use) => within?.has(definitionOf(use)) ?? true);
    if (uses.length === 0) owners.push(holder);
    for (const use of uses) holders.add(use.parent!);
  }
  return owners;
}

/** The fields of a selection set, or its interpolations, through its fragments. */
export function fieldsOf(holder: SyntaxNode, type: "fld" | "interpolation" = "fld"): SyntaxNode[] {
  const fields: SyntaxNode[] = [];
  const holders = new Set([holder]);
  for (const { selections = [] } of holders) {
    for (const selection of selections) {
      if (selection.type === type) fields.push(selection);
      else if (isFragmentUse(selection)) holders.add(selection.targets[0] ?? selection);
    }
  }
  return fields;
}

/** A field itself, or those that an inline fragment or a spread selects. */
export function fieldsIn(selection: SyntaxNode): SyntaxNode[] {
  return selection.type === "fld" ? [selection] : fieldsOf(selection.targets[0] ?? selection);
}

export function groupByKey(fields: readonly SyntaxNode[]): Map<string, SyntaxNode[]> {
  const groups = new Map<string, SyntaxNode[]>();
  for (const field of fields) append(groups, keyOf(field), field);
  return groups;
}

function typeConditionAbove({ parent }: SyntaxNode): string {
  if (parent?.type !== "infrag" && parent?.type !== "frag") return "";
  return conditionOf(parent) || typeConditionAbove(parent);
}

function sameShape(a: GraphQLType | undefined, b: GraphQLType | undefined): boolean {
  if (!a || !b || a === b) return true;
  if ((isListType(a) && isListType(b)) || (isNonNullType(a) && isNonNullType(b))) return sameShape(a.ofType, b.ofType);
  return isCompositeType(a) && isCompositeType(b);
}

/** Equal for equal arguments, in whatever order they and their input fields are written. */
export function argumentsKey(node: SyntaxNode): string {
  return node.arguments
    .map(({ name, value }) => `${name}:${valueKey(value!)}`)
    .toSorted()
    .join();
}

export function valueKey(value: ValueNode): string {
  if (value.kind === "ListValue") return `[${value.values.map(valueKey).join()}]`;
  if (value.kind === "Variable") return `$${value.name.value}`;
  if (value.kind !== "ObjectValue") return print(value);
  const fields = value.fields.map((field) => `${field.name.value}:${valueKey(field.value)}`);
  return `{${fields.toSorted().join()}}`;
}
