import type { Node } from "@babel/types";
import { collect, diagnostic, GqlexError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { parseDocument, type SourceDocument } from "../document/source-document.ts";
import type { FoundDocument, Meaning, Reference, ScannedFile, ScanOptions, Template } from "./found-document.ts";
import { blocksOf, parseBlock } from "./parse-script.ts";
import { pathOf, unwrap, type Binding } from "./scope.ts";
import { exportsOfScript } from "./script-exports.ts";
import { Outline, type Candidate } from "./script-outline.ts";
import { readLiteral, type Literal } from "./template.ts";

/** Finds the GraphQL documents in a script or a component, and what their interpolations refer to. */
export function scanScript(file: SourceFile, options: ScanOptions): ScannedFile {
  const diagnostics: Diagnostic[] = [];
  const outline = new Outline(file.text);
  const blocks = blocksOf(file);
  for (const block of blocks) collect(diagnostics, () => outline.add(parseBlock(file, block)));
  for (const { index } of file.text.matchAll(/\b(?:gql|graphql)`\s*(?:\{|query|mutation|subscription|fragment)/g)) {
    if (blocks.some(({ start, end }) => start <= index && index < end)) continue;
    const details = { at: { file, offset: index }, remedy: "Move it into the component's script." };
    diagnostics.push(diagnostic("warning", "setup", "No plan applies to a template in markup.", details));
  }

  const tags = new Set(["gql", "graphql", ...(options.markers?.tags ?? [])]);
  const found = new Map<Node, FoundDocument>();
  const pending: { candidate: Candidate; document: FoundDocument }[] = [];
  for (const candidate of outline.candidates.toSorted((a, b) => a.literal.start! - b.literal.start!)) {
    const template = templateOf(candidate, tags, file.text);
    if (!template) continue;
    const literal = readLiteral(
      file.text,
      candidate.literal,
      (expression) => textBehind(expression, candidate, file.text),
      template.raw,
    );
    if (template.form === "call" && !candidate.marked && !LOOKS_LIKE_GRAPHQL.test(literal.text)) continue;
    const source = collect(diagnostics, () => parseLiteral(file, literal, options));
    if (!source) continue;
    const document = { source, template, references: [], pieces: [] };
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
    for (const [expression, place] of referringExpressions(candidate, document.source)) {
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
  for (const { whole, parts, scope } of hasStrings ? outline.joins : []) {
    for (const part of literals.has(whole) ? [] : parts) {
      const meaning = meaningOf(scope.resolve(part));
      if (meaning && "document" in meaning && meaning.document.template!.form === "string")
        meaning.document.isJoinedByCode = true;
    }
  }

  return { file, documents: [...found.values()], diagnostics, lookUp: exportsOfScript(outline, meaningOf) };
}

/** A function called `graphql` may also take a URL or a name, so a call counts only if its text looks like GraphQL. */
const LOOKS_LIKE_GRAPHQL = /^\s*(?:[{#"]|(?:query|mutation|subscription|fragment)\b[^]*\{)/;

function templateOf(
  { literal, expression, tag, marked, scope }: Candidate,
  tags: ReadonlySet<string>,
  text: string,
): Template | undefined {
  const quote = text[literal.start!]!;
  const resolved = tag && scope.resolve(tag);
  const imported = resolved && "specifier" in resolved ? resolved : undefined;
  const member = tag?.type === "MemberExpression" && !tag.computed ? tag.property : tag;
  const names = [member && pathOf(member)?.at(-1), tag && pathOf(tag)?.join("."), imported?.members.at(-1)];
  const isDefault =
    imported?.specifier.startsWith("graphql-tag") && (imported.members.at(-1) ?? "default") === "default";
  if (isDefault || names.some((name) => name && tags.has(name))) {
    const form = expression.type === "CallExpression" ? "call" : "tag";
    return { quote, form, range: [expression.start!, expression.end!], from: imported?.specifier };
  }
  const { start, end } = expression.type === "TaggedTemplateExpression" ? expression : literal;
  const raw = expression.type === "TaggedTemplateExpression" && names[1] === "String.raw";
  return marked ? { quote, raw, form: "string", range: [start!, end!], from: undefined } : undefined;
}

function parseLiteral(file: SourceFile, { text, toFile, holes }: Literal, options: ScanOptions): SourceDocument {
  try {
    return {
      ...parseDocument(file, text, toFile),
      holes: holes.size > 0 ? holes : undefined,
      package: options.package,
      clients: options.clients,
    };
  } catch (error) {
    if (holes.size === 0 || !(error instanceof GqlexError)) throw error;
    throw new GqlexError([
      diagnostic(
        "warning",
        "interpolation",
        "This template cannot be read around its interpolations, so no plan applies to it.",
        {
          at: { file, offset: toFile(0) },
          remedy: "Interpolate whole definitions, selections, variables, directives or values, and check its syntax.",
        },
      ),
    ]);
  }
}

/** The expression's text, and that of the constant that it names. */
function textBehind(expression: Node, { scope }: Candidate, text: string): string {
  const resolved = scope.resolve(expression);
  const nodes = resolved && "expression" in resolved ? [expression, resolved.expression] : [expression];
  return nodes.map(({ start, end }) => text.slice(start!, end!)).join(" ");
}

function* referringExpressions(
  { literal, expression }: Candidate,
  source: SourceDocument,
): Generator<[Node, Pick<Reference, "kind" | "range">]> {
  if (literal.type === "TemplateLiteral") {
    const byStart = new Map(literal.expressions.map((one, index) => [literal.quasis[index]!.end!, one]));
    for (const { index } of source.text.matchAll(/\uFEFF/g)) {
      const inner = byStart.get(source.toFile(index));
      if (inner) yield [inner, { kind: "interpolation", range: [index, index + 1] }];
    }
  }
  const list = expression.type === "CallExpression" && expression.arguments[1] && unwrap(expression.arguments[1]);
  if (!list || list.type !== "ArrayExpression") return;
  for (const [index, item] of list.elements.entries()) {
    if (item) yield [item, { kind: "listed", range: [item.start!, list.elements[index + 1]?.start ?? list.end! - 1] }];
  }
}
