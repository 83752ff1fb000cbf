import { MAX_PATH_LENGTH } from "../diagnostics/limits.ts";
import { INPUT_TYPES, NODE_TYPES, OPERATION_TYPES, type NodeType } from "../document/node.ts";
import { parseCondition } from "./condition.ts";
import { conditional, equals, parsePredicate, typesAllowedBy, type Predicate } from "./predicate.ts";
import { SCHEMA_KEYS } from "./properties.ts";
import { NAME, Scanner, type Locate } from "./scanner.ts";
import { SyntaxPath } from "./syntax-path.ts";
import { compileValue } from "./value-pattern.ts";

export interface PathStep {
  /** Its range in the path's text. */
  readonly start: number;
  readonly end: number;
  /** It follows `...`. */
  readonly deep: boolean;
  readonly types: readonly NodeType[];
  /** The name that it asks for, unless that has a wildcard. */
  readonly name: string | undefined;
  readonly predicates: readonly Predicate[];
}

export interface CompiledPath {
  readonly text: string;
  /** The first and last match to take in each file. */
  readonly range: readonly [number, number] | undefined;
  readonly steps: readonly PathStep[];
  /** The types that a match can have. */
  readonly types: readonly NodeType[];
  readonly needsSchema: boolean;
  readonly locate: Locate | undefined;
}

const REMEDY = "Write a path such as //query[name=Hero]/hero/.../name.";
const PATTERN = /"[\w*]+"|[_A-Za-z*][\w*]*/y;

const compiled = new WeakMap<SyntaxPath, CompiledPath>();

/**
 * Checks a path and compiles it once, for any number of uses.
 *
 * @example
 * const ids = parsePath("//.../id");
 * select("{ me { id friends { id } } }", ids).length; // 2
 */
export function parsePath(text: string): SyntaxPath {
  const path = new SyntaxPath(String(text));
  compilePath(path);
  return path;
}

export function compilePath(path: string | SyntaxPath, locate?: Locate): CompiledPath {
  if (!(path instanceof SyntaxPath) || locate) return parse(String(path), locate);
  let found = compiled.get(path);
  if (!found) compiled.set(path, (found = parse(String(path))));
  return found;
}

/** Whether the step may select an input field or an enum value. */
export function entersValues({ types }: PathStep): boolean {
  return types.includes("infld") || types.includes("enum");
}

/** Path : Range? ('//' | '/') Step ('/' Step)* '/'? */
function parse(text: string, locate?: Locate): CompiledPath {
  const scanner = new Scanner(text, locate);
  if (text.length > MAX_PATH_LENGTH) scanner.fail(`The path has over ${MAX_PATH_LENGTH} characters.`, "Use ... or *.");
  let range = scanner.take("{") ? parseRange(scanner) : undefined;
  if (scanner.expect(/\/(\s*\/)?/y, '"//" or "/"', REMEDY) === "/") range ??= [0, 0];

  const steps: PathStep[] = [];
  let deep = false;
  do {
    if (scanner.take("...")) deep = true;
    else {
      steps.push(parseStep(scanner, deep, steps.length === 0 && !deep));
      deep = false;
    }
  } while (scanner.expect(/\/|$/y, '"/"', REMEDY) && scanner.take(/$/y) === undefined);
  if (deep) scanner.fail('A path cannot end in "...".', "Write .../* for every field below.", text.lastIndexOf("..."));

  const needsSchema = steps.some(({ predicates }) => predicates.some(({ key }) => SCHEMA_KEYS.includes(key)));
  return { text, range, steps, types: steps.at(-1)!.types, needsSchema, locate };
}

/** Range : '{' Int? ':' Int? '}'   The opening brace has been read. */
function parseRange(scanner: Scanner): [number, number] {
  const remedy = "Write a range such as {0:2}, {1:} or {:3}. Matches count from 0.";
  const { start } = scanner;
  const from = Number(scanner.take(/\d+/y) ?? 0);
  scanner.expect(":", 'a number from 0 or ":"', remedy);
  const to = Number(scanner.take(/\d+/y) ?? Infinity);
  scanner.expect("}", 'a number from 0 or "}"', remedy);
  if (from > to) scanner.fail("The range is reversed.", remedy, start);
  return [from, to];
}

/**
 * Step : Test ('(' Condition ')')? ('[' Predicate+ ']')*
 * Test : Name | '"' Name '"' | '*' | Type '.' Name | '@' Name | '$' Name
 */
function parseStep(scanner: Scanner, deep: boolean, first: boolean): PathStep {
  const sigil = scanner.take(/[@$]/y);
  let pattern = scanner.expect(PATTERN, "a name, * or ...", REMEDY);
  const start = scanner.start - (sigil ? 1 : 0);
  const predicates: Predicate[] = [];
  if (!sigil && scanner.take(/\.(?!\.)/y)) {
    predicates.push({ ...equals("on", compileValue(pattern, false)), values: [pattern.replaceAll('"', "")] });
    pattern = `"${scanner.take("*") ?? scanner.expect(NAME, "a field's name", "Write Type.field.")}"`;
  }
  if (scanner.take("(")) predicates.push(conditional("(", false, parseCondition(scanner)));
  let end = scanner.offset;
  while (scanner.take("[")) {
    do predicates.push(parsePredicate(scanner));
    while (!scanner.take("]"));
    end = scanner.offset;
  }

  const typed = predicates.filter(({ key }) => key === "type");
  const namedInputs = INPUT_TYPES.filter((type) => typed.some(({ values }) => values!.includes(type)));
  const allowed = typed.reduce<NodeType[]>(
    (types, predicate) => typesAllowedBy(predicate, types),
    [...NODE_TYPES, ...namedInputs],
  );
  let types: readonly NodeType[] = typed.length > 0 ? allowed : ["fld"];
  if (sigil) types = allowed.filter((type) => type === (sigil === "@" ? "direc" : "var"));
  else if (first && OPERATION_TYPES.includes(pattern as NodeType) && allowed.includes(pattern as NodeType)) {
    types = [pattern as NodeType];
    pattern = "*";
  } else if (typed.length === 0 && predicates.some(({ key, negated }) => key === "anonymous" && !negated)) {
    types = OPERATION_TYPES;
  }

  const rest = predicates.filter(({ key }) => key !== "type");
  if (pattern !== "*") {
    const accepts = compileValue(pattern, true);
    rest.unshift({ key: "name", negated: false, accepts, test: (node, anyCase) => accepts(node.name, anyCase) });
  }
  const name = pattern.includes("*") ? undefined : pattern.replaceAll('"', "");
  return { start, end, deep, types, name, predicates: rest };
}
