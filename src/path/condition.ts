import { print, type ValueNode } from "graphql";
import { hasStandIn } from "../document/interpolation.ts";
import { named, type SyntaxNode } from "../document/node.ts";
import { NAME, QUOTED, unescape, type Scanner } from "./scanner.ts";
import { compareVersions } from "./version.ts";

/** A test of the arguments of a field or a directive. A term that depends on an unknown interpolation gives `ifUnknown`. */
export type Condition = (node: SyntaxNode, ifUnknown: boolean) => boolean;

/** A value to compare: the kind of graphql-js node that would hold it, and its text. */
type Operand = readonly [kind: string, text: string];

const REMEDY = "Write a condition such as (first >= 20 && filter.inStock == true).";

/** Condition : Conjunction ('||' Conjunction)* ')'   The opening bracket has been read. */
export function parseCondition(scanner: Scanner): Condition {
  const alternatives: Condition[][] = [];
  do {
    const all: Condition[] = [];
    do all.push(parseTerm(scanner));
    while (scanner.take("&&"));
    alternatives.push(all);
  } while (scanner.take("||"));
  scanner.expect(")", '")"', REMEDY);
  return (node, ifUnknown) => alternatives.some((all) => all.every((holds) => holds(node, ifUnknown)));
}

/** Term : '!' Term | '(' Condition | Name ('.' Name)* (Operator Operand)? */
function parseTerm(scanner: Scanner): Condition {
  if (scanner.take("!")) {
    const inner = parseTerm(scanner);
    return (node, ifUnknown) => !inner(node, !ifUnknown);
  }
  if (scanner.take("(")) return parseCondition(scanner);
  const names: string[] = [];
  do names.push(scanner.expect(NAME, "an argument's name", REMEDY));
  while (scanner.take("."));
  const operator = scanner.take(/[=!]=|[<>]=?/y);
  if (!operator) return (node, ifUnknown) => !!valueAt(node, names) || (ifUnknown && isUnknown(node, names));
  const operand = parseOperand(scanner);
  return (node, ifUnknown) => {
    if (isUnknown(node, names)) return ifUnknown;
    const value = valueAt(node, names);
    const order = value ? compare(operandOf(value), operand) : NaN;
    if (operator === "!=") return order !== 0;
    return order === 0 ? operator.endsWith("=") : operator[0] === (order < 0 ? "<" : order > 0 ? ">" : "");
  };
}

/** Operand : String | Number | Version | '$' Name | Name */
function parseOperand(scanner: Scanner): Operand {
  const quoted = scanner.take(QUOTED);
  if (quoted) return ["String", unescape(quoted.slice(1, -1))];
  const word = scanner.expect(/\$?[_A-Za-z]\w*|-?\d+(\.\d+)*([eE][+-]?\d+)?/y, "a value", REMEDY);
  if (word[0] === "$") return ["Variable", word.slice(1)];
  if (/^[-\d]/.test(word)) return ["Number", word];
  return [word === "null" ? "Null" : word === "true" || word === "false" ? "Boolean" : "Enum", word];
}

function valueAt(node: SyntaxNode, [name, ...fields]: readonly string[]): ValueNode | undefined {
  let value = named(node.arguments, name!)?.value;
  for (const field of fields) {
    value = value?.kind === "ObjectValue" ? value.fields.find((one) => one.name.value === field)?.value : undefined;
  }
  return value;
}

/** Whether an interpolation gives the value, or may give the argument or the input field that is missing. */
function isUnknown(node: SyntaxNode, names: readonly string[]): boolean {
  if (!node.source?.interpolations) return false;
  const value = valueAt(node, names) ?? named(node.arguments, names[0]!)?.value;
  if (value) return hasStandIn(print(value));
  return node.arguments.some((one) => one.interpolation) || node.directives[0]?.interpolation?.role === "arguments";
}

function operandOf(value: ValueNode): Operand {
  if (value.kind === "Variable") return ["Variable", value.name.value];
  return [
    value.kind.replace("Value", "").replace(/Int|Float/, "Number"),
    "value" in value ? String(value.value) : "null",
  ];
}

/** Negative, zero or positive, or NaN for values that are unequal and have no order. */
function compare([kind, text]: Operand, [otherKind, other]: Operand): number {
  const kinds = kind + otherKind;
  if (kinds === "NumberNumber") return Number(text) - Number(other);
  const asVersions = /^(String|Number){2}$/.test(kinds) ? compareVersions(text, other) : undefined;
  // Without a dot they may be IDs, and "007" is another than "7".
  if (asVersions !== undefined) return asVersions || (text === other || (text + other).includes(".") ? 0 : NaN);
  if (kinds === "StringString") return text < other ? -1 : Number(text > other);
  return text === other && (kind === otherKind || /^(String|Enum){2}$/.test(kinds)) ? 0 : NaN;
}
