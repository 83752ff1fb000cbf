import { suggest } from "../diagnostics/suggest.ts";
import { nameAfterFile, stemOf } from "../document/file-names.ts";
import { ALL_TYPES, homeOf, NODE_TYPES, type NodeType, type SyntaxNode } from "../document/node.ts";
import { parseCondition, type Condition } from "./condition.ts";
import type { NodeFacts } from "./node-facts.ts";
import { CASES, FLAGS, MAY_BE_OTHER, NUMBERS, PROPERTIES } from "./properties.ts";
import { NAME, quote, QUOTED, type Scanner } from "./scanner.ts";
import { compileValue, type Accepts } from "./value-pattern.ts";

/** With `anyCase`, unquoted names are compared ignoring letter case. */
export type Test = (node: SyntaxNode, anyCase: boolean, facts: NodeFacts) => boolean;

export interface Predicate {
  readonly key: string;
  readonly negated: boolean;
  readonly test: Test;
  /** Where an unknown interpolation can decide: the test that also holds where one could make it. */
  readonly mayHold?: Test;
  /** For `key=value`: whether a text is among the values. */
  readonly accepts?: Accepts;
  /** For `key=value`: the values as they are written, without quotes. */
  readonly values?: readonly string[];
}

const REMEDY = "Write predicates such as [alias=pals @include !leaf].";

/** The keys whose values are names of the documents. These may have `{file}` in them. */
const NAME_KEYS = ["name", "alias", "key"];

/** Predicate : '!'? '@' Name ('(' Condition ')')? | '!'? Flag | Key Operator Int | Key ('=' | '!=') Value ('|' Value)* */
export function parsePredicate(scanner: Scanner): Predicate {
  const negated = !!scanner.take("!");
  if (scanner.take("@")) {
    const name = scanner.expect(NAME, "a directive's name", REMEDY);
    const condition: Condition = scanner.take("(") ? parseCondition(scanner) : () => true;
    return conditional("@", negated, (node, ifUnknown) =>
      node.directives.some((directive) => directive.name === name && condition(directive, ifUnknown)),
    );
  }
  const key = scanner.expect(NAME, 'a predicate or "]"', REMEDY);
  const flag = FLAGS.get(key);
  if (flag) return { key, negated, test: (node, _, facts) => flag(node, facts) !== negated };
  if (!PROPERTIES.has(key) && !NUMBERS.has(key))
    scanner.fail(
      `Unknown predicate "${key}".`,
      suggest(key, [...PROPERTIES.keys(), ...NUMBERS.keys(), ...FLAGS.keys()]),
    );
  if (negated) scanner.fail(`"!" cannot stand before "${key}".`, `Write ${key}!=value.`);
  return NUMBERS.has(key) ? parseComparison(key, scanner) : parseValues(key, scanner);
}

function parseComparison(key: string, scanner: Scanner): Predicate {
  const remedy = `Compare it with a whole number, as in ${key}>2.`;
  const operator = scanner.expect(/[!<>]?=|[<>]/y, "one of = != < <= > >=", remedy);
  const wanted = Number(scanner.expect(/\d+(?![^\s\]])/y, "a whole number", remedy));
  const signs = operator === "!=" ? "<>" : operator;
  const numberOf = NUMBERS.get(key)!;
  const test: Test = (node, _, facts) => {
    const number = numberOf(node, facts);
    return number !== undefined && signs.includes("<=>"[Math.sign(number - wanted) + 1]!);
  };
  return { key, negated: false, test };
}

function parseValues(key: string, scanner: Scanner): Predicate {
  const negated = scanner.expect(/!?=/y, '"=" or "!="', `Write ${key}=value.`) === "!=";
  const written: string[] = [];
  do {
    written.push(scanner.take(QUOTED) ?? scanner.expect(/[^\s[\]|"'=,]+/y, "a value", REMEDY));
    checkChoice(key, written.at(-1)!, scanner);
  } while (scanner.take("|"));

  const isName = NAME_KEYS.includes(key);
  const accepts = anyOf(written, isName);
  const hasFile = isName && written.some((text) => text.includes("{file}"));
  const holds = hasFile
    ? testWithFile(key, written)
    : key === "lacks"
      ? testOfLack(accepts)
      : equals(key, accepts).test;
  const test: Test = negated ? (node, _, facts) => !holds(node, false, facts) : holds;
  const predicate = { key, negated, accepts, values: written.map(unquoted), test };

  const mayBeOther = MAY_BE_OTHER.get(key);
  if (!mayBeOther) return predicate;
  // Unseen text can only add to what a node selects. So a lack can turn false, and any other test true.
  const isUnsure: Test = (node, _, facts) => holds(node, false, facts) === (key === "lacks") && mayBeOther(node);
  return {
    ...predicate,
    test: (node, anyCase, facts) => test(node, anyCase, facts) && !isUnsure(node, anyCase, facts),
    mayHold: (node, anyCase, facts) => test(node, anyCase, facts) || isUnsure(node, anyCase, facts),
  };
}

/** Refuses a value of `type=` or `case=` that no node can have. */
function checkChoice(key: string, text: string, scanner: Scanner): void {
  const accepts = (choice: string): boolean => compileValue(text, false)(choice, false);
  if (key === "type" && !(text.includes("*") ? NODE_TYPES : ALL_TYPES).some(accepts))
    scanner.fail(`Unknown node type "${text}".`, suggest(text, ALL_TYPES));
  if (key === "case" && !Object.keys(CASES).some(accepts))
    scanner.fail(`Unknown case "${text}".`, suggest(text, Object.keys(CASES)));
}

function unquoted(text: string): string {
  return text.replace(/^["']|["']$/g, "");
}

function anyOf(written: readonly string[], foldable: boolean): Accepts {
  const all = written.map((text) => compileValue(text, foldable));
  return (text, anyCase) => all.some((accepts) => accepts(text, anyCase));
}

/** `{file}` stands for the name that `rename` would give, and for the file's own without its extension. */
function testWithFile(key: string, written: readonly string[]): Test {
  return (node, anyCase, facts) => {
    const { name } = homeOf(node).file;
    const values = [nameAfterFile(name), quote(stemOf(name)).slice(1, -1)].flatMap((one) =>
      written.map((text) => text.replaceAll("{file}", () => one)),
    );
    return equals(key, anyOf(values, true)).test(node, anyCase, facts);
  };
}

/** The node's type has one of these fields, and the node selects none of them. */
function testOfLack(accepts: Accepts): Test {
  const [selects, could] = [equals("selects", accepts).test, equals("lacks", accepts).test];
  return (node, anyCase, facts) => !selects(node, anyCase, facts) && could(node, anyCase, facts);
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
  const test: Test = (node, anyCase, facts) => property(node, facts).some((text) => !!text && accepts(text, anyCase));
  return { key, negated: false, accepts, test };
}

export function typesAllowedBy({ accepts, negated }: Predicate, types: readonly NodeType[]): NodeType[] {
  return types.filter((type) => accepts!(type, false) !== negated);
}
