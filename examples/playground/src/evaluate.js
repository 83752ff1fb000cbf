import { GqlexError, select, transform, traverse } from "gqlex";
import { buildSchema, validateSchema } from "graphql";
import { isScalar, parseDocument, visit } from "yaml";

/** Runs `work`, and turns what it throws into problems: { severity, text, editor, line, column }. */
function attempt(editor, problems, work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof GqlexError) problems.push(...error.diagnostics.map((one) => problemOf(one, editor)));
    else problems.push({ severity: "error", text: error.message, editor, ...error.locations?.[0] });
    return undefined;
  }
}

function problemOf({ severity, message, remedy, place, step }, fallback) {
  const text = [message, step && `Step: ${step.label}`, remedy].filter(Boolean).join("\n");
  return { severity, text, editor: place?.file ?? fallback, line: place?.line, column: place?.column };
}

function readSchema(text) {
  if (text.trim() === "") return undefined;
  const schema = buildSchema(text);
  const [flaw] = validateSchema(schema);
  if (flaw) throw flaw;
  return schema;
}

/** The plan, with the origin by which gqlex places its errors in the text. */
function readPlan(text) {
  const file = { name: "plan", text };
  const yaml = parseDocument(text);
  const [error] = yaml.errors;
  if (error) {
    const { line, col } = error.linePos[0];
    throw Object.assign(new Error(`${error.message.split(" at line")[0]}. Text with { [ @ or ": " needs quotes.`), {
      locations: [{ line, column: col }],
    });
  }
  // 3.10 is a version, and not 3.1.
  visit(yaml, {
    Pair(_, { value }, above) {
      if (above.at(-2)?.key?.value === "vars" && isScalar(value) && typeof value.value === "number")
        value.value = value.source;
    },
  });
  function locate(keys) {
    const node = keys.map((_, index) => yaml.getIn(keys.slice(0, index + 1), true)).findLast((one) => one?.range);
    return { file, offset: node?.range[0] ?? 0 };
  }
  return { ...yaml.toJS(), [Symbol.for("gqlex.origin")]: { name: "plan", locate } };
}

export function evaluate(state) {
  const problems = [];
  const schema = attempt("schema", problems, () => readSchema(state.schema));
  const plan = attempt("plan", problems, () => readPlan(state.plan));
  // The page has no files, so a plan's "from" stands for the text in the editor of that name.
  const hasFrom = plan ? !!plan.from : state.from.trim() !== "";
  const from = hasFrom ? attempt("from", problems, () => readSchema(state.from)) : undefined;
  if (hasFrom && state.from.trim() === "")
    problems.push({ severity: "error", text: 'The plan has "from". Write that schema under From.', editor: "from" });
  const onDiagnostic = (diagnostic) => problems.push(problemOf(diagnostic, "plan"));
  const result =
    problems.length > 0
      ? undefined
      : attempt("plan", problems, () => transform(state.document, plan, { schema, from, strict: true, onDiagnostic }));

  const pathProblems = [];
  const matches =
    state.path.trim() === ""
      ? []
      : attempt("path", pathProblems, () => select(state.document, state.path, { schema, from }));
  return {
    result,
    problems,
    schema,
    hasFrom,
    ranges: matches?.map((match) => headOf(match, state.document)),
    pathProblem: pathProblems[0],
  };
}

/** The range of a node up to its selections, since what lies within them is not the match. */
function headOf({ node, place, type }, text) {
  const from = text
    .split("\n")
    .slice(0, place.line - 1)
    .reduce((offset, line) => offset + line.length + 1, place.column - 1);
  const length =
    type === "doc" ? text.length : (node.selectionSet?.loc.startToken.prev.end ?? node.loc.end) - node.loc.start;
  return { from, to: Math.min(from + Math.max(length, 1), text.length) };
}

/** The path of the innermost node at an offset. */
export function pathAt(text, offset) {
  let found;
  const consider = (match) => {
    const { from, to } = headOf(match, text);
    const brace = /^[ \t]*\{/.exec(text.slice(to))?.[0].length ?? 0;
    if (match.type !== "doc" && from <= offset && offset <= to + brace) found = match;
  };
  attempt("document", [], () => {
    traverse(text, { enter: consider });
    select(text, "//.../*[type=infld|enum]").forEach(consider);
  });
  return found && String(found.path);
}
