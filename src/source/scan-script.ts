import type { Node } from "@babel/types";
import { collect, diagnostic, GqlexError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { HOLE, parseDocument, type SourceDocument } from "../document/source-document.ts";
import { documentsInBlocks, templatesInMarkup } from "./component.ts";
import type { FoundDocument, Meaning, Part, Reference, ScannedFile, ScanOptions, Template } from "./found-document.ts";
import { isPart, isSurelyExecutable, startOf } from "./graphql-signs.ts";
import { standInFor } from "./interpolation-placeholder.ts";
import { NO_MARKERS, PARSING_TAGS, signOf } from "./markers.ts";
import { layoutOf, parseBlock } from "./parse-script.ts";
import { unwrap, type Binding } from "./scope.ts";
import { exportsOfScript } from "./script-exports.ts";
import { Outline, type Candidate } from "./script-outline.ts";
import { readLiteral, type Literal } from "./template.ts";
import { templateOf } from "./template-of.ts";

/** Finds the GraphQL documents in a script or a component, and what their interpolations refer to. */
export function scanScript(file: SourceFile, options: ScanOptions): ScannedFile {
  const diagnostics: Diagnostic[] = [];
  const { markers = NO_MARKERS } = options;
  const outline = new Outline(file.text, markers);
  const layout = layoutOf(file);
  // A script that is read only for its untagged strings need not parse.
  const unreadable = markers.untagged && !signOf(markers).test(file.text) ? [] : diagnostics;
  for (const block of layout.blocks) collect(unreadable, () => outline.add(parseBlock(file, block)));
  diagnostics.push(...templatesInMarkup(file, layout, markers));

  const found = new Map<Node, FoundDocument>();
  const parts: Part[] = [];
  const pending: { candidate: Candidate; document: FoundDocument }[] = [];
  for (const candidate of outline.candidates.toSorted((a, b) => a.literal.start! - b.literal.start!)) {
    const template = templateOf(candidate, markers, file.text);
    if (!template) continue;
    const expressions = candidate.literal.type === "TemplateLiteral" ? candidate.literal.expressions : [];
    const placeholderFor = (index: number, before: string, after: string): string =>
      standInFor(`${HOLE}${index}_`, before, after, textBehind(expressions[index]!, candidate, file.text));
    const literal = readLiteral(file.text, candidate.literal, placeholderFor, template.raw);
    const faults = diagnostics.length;
    const source = collect(diagnostics, () => parseLiteral(file, literal, template, candidate, options));
    if (
      !source &&
      diagnostics.length === faults &&
      template.form !== "call" &&
      !template.isUntagged &&
      isPart(literal.text)
    )
      parts.push({
        at: { file, offset: literal.toFile(literal.text.search(/\S/)) },
        text: literal.text,
        toFile: literal.toFile,
      });
    if (!source) continue;
    const document = { source: { ...source, block: candidate.scope.id }, template, references: [], pieces: [] };
    const isArgument = template.form === "string" && candidate.expression.type === "CallExpression";
    found.set(isArgument ? candidate.literal : candidate.expression, document);
    pending.push({ candidate, document });
  }

  const meaningOf = (resolved: Binding): Meaning | undefined => {
    if (!resolved || "specifier" in resolved) return resolved;
    const document = found.get(resolved.expression);
    return document && { document };
  };
  for (const { candidate, document } of pending) {
    for (const [expression, place] of referringExpressions(candidate, document)) {
      const at = { file, offset: expression.start!, end: expression.end! };
      document.references.push({ ...place, at, meaning: meaningOf(candidate.scope.resolve(expression)) });
    }
    const importOffsets = new Set(document.references.map(({ at }) => at.offset));
    for (const expression of candidate.literal.type === "TemplateLiteral" ? candidate.literal.expressions : []) {
      const meaning = !importOffsets.has(expression.start!) && meaningOf(candidate.scope.resolve(expression));
      if (meaning) document.pieces!.push(meaning);
    }
  }

  const literals = new Set<Node>(pending.map(({ candidate }) => candidate.literal));
  const hasStrings = pending.some(({ document }) => document.template!.form === "string");
  for (const { whole, parts: operands, scope } of hasStrings ? outline.joins : []) {
    for (const part of literals.has(whole) ? [] : operands) {
      const meaning = meaningOf(scope.resolve(part));
      if (meaning && "document" in meaning && meaning.document.template!.form === "string")
        meaning.document.isJoinedByCode = true;
    }
  }

  const documents = [...found.values(), ...documentsInBlocks(file, layout, options, diagnostics)];
  return { file, documents, parts, diagnostics, lookUp: exportsOfScript(outline, meaningOf) };
}

/**
 * The literal as a document, or nothing if it is something else. A function called `graphql` may take a URL, and a tag
 * a piece of a document. So a text that does not parse is a fault only by this table.
 *
 * | The literal                               | Without interpolations | With them |
 * | ----------------------------------------- | ---------------------- | --------- |
 * | Is untagged                               | Nothing                | Nothing   |
 * | Begins as type definitions                | Error                  | Nothing   |
 * | Begins as an operation or a fragment      | Error                  | Warning   |
 * | Is another text, and its tag would throw  | Error                  | Warning   |
 * | Is another text                           | Nothing                | Nothing   |
 */
function parseLiteral(
  file: SourceFile,
  { text, toFile, holes }: Literal,
  { form, from = "", isUntagged }: Template,
  { marked }: Candidate,
  { package: home, clients }: ScanOptions,
): SourceDocument | undefined {
  const errors: Diagnostic[] = [];
  const parsed = collect(errors, () => parseDocument(file, text, toFile));
  const source = parsed && { ...parsed, holes: holes.size > 0 ? holes : undefined, package: home, clients };
  if (isUntagged) return source && isSurelyExecutable(source) ? source : undefined;
  if (source) return form === "call" && !marked && /^\s*$/.test(text) ? undefined : source;

  // An interpolation at the start may be the keyword.
  const start = startOf(text.replace(new RegExp(`^\\s*${HOLE}\\w+(?=[ \\t]+\\w+\\s*[({])`), "query"));
  if (start === "types" ? holes.size > 0 : start === "other" && !PARSING_TAGS.test(from)) return undefined;
  if (holes.size === 0) throw new GqlexError(errors);
  const message = "This template cannot be read around its interpolations, so no plan applies to it.";
  const remedy = "Interpolate whole definitions, selections, variables, directives or values, and check its syntax.";
  throw new GqlexError([diagnostic("warning", "interpolation", message, { at: { file, offset: toFile(0) }, remedy })]);
}

/** The expression's text, and that of the constant that it names. */
function textBehind(expression: Node, { scope }: Candidate, text: string): string {
  const resolved = scope.resolve(expression);
  const nodes = resolved && "expression" in resolved ? [expression, resolved.expression] : [expression];
  return nodes.map(({ start, end }) => text.slice(start!, end!)).join(" ");
}

function* referringExpressions(
  { literal, expression }: Candidate,
  { source, template }: FoundDocument,
): Generator<[Node, Pick<Reference, "kind" | "range">]> {
  if (literal.type === "TemplateLiteral") {
    const byStart = new Map(literal.expressions.map((one, index) => [literal.quasis[index]!.end!, one]));
    for (const { index } of source.text.matchAll(/\uFEFF/g)) {
      const inner = byStart.get(source.toFile(index));
      if (inner) yield [inner, { kind: "interpolation", range: [index, index + 1] }];
    }
  }
  const list =
    !template!.isUntagged &&
    expression.type === "CallExpression" &&
    expression.arguments[1] &&
    unwrap(expression.arguments[1]);
  if (!list || list.type !== "ArrayExpression") return;
  for (const [index, item] of list.elements.entries()) {
    if (item) yield [item, { kind: "listed", range: [item.start!, list.elements[index + 1]?.start ?? list.end! - 1] }];
  }
}
