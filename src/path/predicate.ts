import { suggest } from "../diagnostics/suggest.ts";
import {
  aliasOf,
  ALL_TYPES,
  conditionOf,
  homeOf,
  isOperation,
  keyOf,
  NODE_TYPES,
  type NodeType,
  type SyntaxNode,
} from "../document/node.ts";
import { isDeprecated } from "../document/schema-types.ts";
import type { Typing } from "../document/typing.ts";
import { parseCondition, type Condition } from "./condition.ts";
import { NAME, QUOTED, type Scanner } from "./scanner.ts";
import { compileValue, type Accepts } from "./value-pattern.ts";

/** With `anyCase`, unquoted names are compared ignoring letter case. */
export type Test = (node: SyntaxNode, anyCase: boolean, typing: Typing) => boolean;

export interface Predicate {
  readonly key: string;
  readonly negated: boolean;
  readonly test: Test;
  /** For a condition: the test that also holds where an unknown interpolation could make it. */
  readonly mayHold?: Test;
  /** For `key=value`: whether a text is among the values. */
  readonly accepts?: Accepts;
  /** For `key=value`: the values as they are written, without quotes. */
  readonly values?: readonly string[];
}

type Property = (node: SyntaxNode, typing: Typing) => readonly (string | undefined)[];

/** For each `key=value`, the texts of a node that the value is compared with. */
const PROPERTIES = new Map<string, Property>([
  ["type", (node) => [node.type]],
  ["name", (node) => [node.name]],
  ["alias", (node) => [aliasOf(node)]],
  ["key", (node) => [node.type === "fld" ? keyOf(node) : aliasOf(node)]],
  ["file", fileNamesOf],
  ["has", (node) => node.selections?.map(({ type, name }) => (type === "fld" ? name : "")) ?? []],
  ["condition", (node) => [typeConditionOf(node)]],
  ["on", parentTypeNamesOf],
  ["returns", (node, typing) => [typing.typeOf(node)?.name]],
]);

const FLAGS = new Map<string, Test>([
  ["leaf", (node) => !node.selections && node.type !== "fragsprd"],
  ["anonymous", (node) => isOperation(node) && !node.name],
  ["deprecated", (node, _, typing) => isDeprecated(typing.declarationOf(node))],
]);

export const SCHEMA_KEYS: readonly string[] = ["on", "returns", "deprecated"];

const REMEDY = "Write predicates such as [alias=pals @include !leaf].";

/** Predicate : '!'? '@' Name ('(' Condition ')')? | '!'? Flag | Key ('=' | '!=') Value ('|' Value)* */
export function parsePredicate(scanner: Scanner): Predicate {
  let negated = !!scanner.take("!");
  const signed = (key: string, test: Test): Predicate => ({
    key,
    negated,
    test: negated ? (node, _, typing) => !test(node, false, typing) : test,
  });
  if (scanner.take("@")) {
    const name = scanner.expect(NAME, "a directive's name", REMEDY);
    const condition: Condition = scanner.take("(") ? parseCondition(scanner) : () => true;
    return conditional("@", negated, (node, ifUnknown) =>
      node.directives.some((directive) => directive.name === name && condition(directive, ifUnknown)),
    );
  }
  const key = scanner.expect(NAME, 'a predicate or "]"', REMEDY);
  const flag = FLAGS.get(key);
  if (flag) return signed(key, flag);
  if (!PROPERTIES.has(key))
    scanner.fail(`Unknown predicate "${key}".`, suggest(key, [...PROPERTIES.keys(), ...FLAGS.keys()]));
  if (negated) scanner.fail(`"!" cannot stand before "${key}".`, `Write ${key}!=value.`);
  negated = scanner.expect(/!?=/y, '"=" or "!="', `Write ${key}=value.`) === "!=";

  const values: string[] = [];
  const tests: Accepts[] = [];
  do {
    const text = scanner.take(QUOTED) ?? scanner.expect(/[^\s[\]|"'=,]+/y, "a value", REMEDY);
    const accepts = compileValue(text, key === "name" || key === "alias" || key === "key");
    const value = text.replace(/^["']|["']$/g, "");
    if (key === "type" && !(value.includes("*") ? NODE_TYPES : ALL_TYPES).some((type) => accepts(type, false))) {
      scanner.fail(`Unknown node type "${text}".`, suggest(text, ALL_TYPES));
    }
    values.push(value);
    tests.push(accepts);
  } while (scanner.take("|"));
  const predicate = equals(key, (text, anyCase) => tests.some((accepts) => accepts(text, anyCase)));
  return { ...predicate, values, ...signed(key, predicate.test) };
}

export function conditional(key: string, negated: boolean, holds: Condition): Predicate {
  return {
    key,
    negated,
    test: (node) => holds(node, negated) !== negated,
    mayHold: (node) => holds(node, !negated) !== negated,
  };
}

export function equals(key: string, accepts: Accepts): Predicate {
  const property = PROPERTIES.get(key)!;
  const test: Test = (node, anyCase, typing) => property(node, typing).some((text) => !!text && accepts(text, anyCase));
  return { key, negated: false, accepts, test };
}

export function typesAllowedBy({ accepts, negated }: Predicate, types: readonly NodeType[]): NodeType[] {
  return types.filter((type) => accepts!(type, false) !== negated);
}

/** The type condition of a fragment, inline or not, or of the fragment that a spread leads to. Empty for other nodes. */
export function typeConditionOf(node: SyntaxNode): string {
  const fragment = node.targets[0] ?? node;
  return fragment.type === "frag" || fragment.type === "infrag" ? conditionOf(fragment) : "";
}

/**
 * The names that `file=` matches: the file's path from the project's folder, with or without `./`, and its base name.
 */
function fileNamesOf(node: SyntaxNode): string[] {
  const { name } = homeOf(node).file;
  return [name, `./${name}`, name.slice(name.lastIndexOf("/") + 1)];
}

function parentTypeNamesOf(node: SyntaxNode, typing: Typing): string[] {
  return typing
    .ownerTypesOf(node)
    .flatMap((type) => [type, ...("getInterfaces" in type ? type.getInterfaces() : [])].map(({ name }) => name));
}
