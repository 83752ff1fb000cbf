// Reads a script's text as a GraphQL document, with the constants that it interpolates.

import { collect, diagnostic, GqlexError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { MAX_CONSTANT_LENGTH } from "../diagnostics/limits.ts";
import { hasStandIn, idFor, type Interpolation } from "../document/interpolation.ts";
import { maskStrings, parseDocument, type SourceDocument } from "../document/source-document.ts";
import { Constants, holdsDefinitions, type Follow } from "./constants.ts";
import type { FoundDocument, Part, Reference, ScanOptions } from "./found-document.ts";
import { isPart, isSurelyExecutable, startOf } from "./graphql-signs.ts";
import { LiteralText, textOfChunk, type Filler } from "./literal-text.ts";
import { PARSING_TAGS } from "./markers.ts";
import { codeOf, isSlot, slotsOf, type ScriptText, type Slot, type Template } from "./script-text.ts";
import { BETWEEN_DEFINITIONS, LATER, standInFor, TextBefore } from "./stand-in.ts";

/** What reading a script's templates takes. */
export interface Reading extends Pick<ScanOptions, "package" | "clients"> {
  readonly follow: Follow;
  readonly constants: Constants;
}

/** A document, a part of one, or nothing if it is something else. A text without a marking is read as a constant. */
export function readTemplate(script: ScriptText, reading: Reading): FoundDocument | Part | undefined {
  const { file, marking, block, localNames } = script;
  const template = templateWithTag(script, reading.follow);
  const { literal, interpolations, imports, pieces } = fill(script, !!template.raw, reading.constants);
  const joinsDefinitions = imports.some(({ slot }) => {
    const target = reading.constants.targetOf(slot, script);
    return !!target && holdsDefinitions(target);
  });
  const parsed = parseLiteral(literal, template, !!marking?.hasComment || joinsDefinitions);
  if (!parsed) {
    const { text, toFile } = literal;
    const mayBePart = marking && template.form !== "call" && !template.isUntagged && isPart(text);
    return mayBePart ? { at: { file, offset: toFile(text.search(/\S/)) }, text, toFile, script } : undefined;
  }
  const { package: home, clients } = reading;
  const source: SourceDocument = {
    ...parsed,
    interpolations: interpolations.length > 0 ? interpolations.map((one) => shiftedInto(parsed, one)) : undefined,
    isConstant: !marking,
    package: home,
    clients,
    block,
    localNames,
  };
  const references = imports.map(({ slot, start }): Reference => {
    const offset = parsed.filled?.fromGiven(start) ?? start;
    return { kind: "interpolation", at: slot.expression, range: [offset, offset + 1], meaning: slot.meaning };
  });
  for (const item of marking?.list ?? [])
    references.push({ kind: "listed", at: item.expression, range: [item.start, item.end], meaning: item.meaning });
  const constants = pieces.filter((piece) => reading.constants.textOf(piece) !== undefined);
  return {
    source,
    template,
    references,
    literal,
    pieces,
    constants,
    isJoinedByCode: template.isText && script.isJoinedByCode,
  };
}

function templateWithTag(script: ScriptText, follow: Follow): Template {
  const { template, tag } = script.marking ?? {};
  if (!template)
    return {
      form: "string",
      isText: true,
      raw: script.isRaw ? "at run time" : undefined,
      range: script.range,
      from: undefined,
    };
  const mayBeOwn =
    tag && template.form === "tag" && !template.raw && !template.isText && !PARSING_TAGS.test(template.from!);
  const found = mayBeOwn ? follow(tag, script) : undefined;
  return found && "isRawTag" in found ? { ...template, raw: "at run time", isText: true } : template;
}

interface Filled {
  readonly literal: LiteralText;
  readonly interpolations: readonly Interpolation[];
  /** The slots between definitions, each with its offset in the text. */
  readonly imports: readonly { readonly slot: Slot; readonly start: number }[];
  readonly pieces: readonly ScriptText[];
}

/**
 * Fills each slot by this table.
 *
 * | It stands           | It leads to                  | Filler                                  |
 * | ------------------- | ---------------------------- | --------------------------------------- |
 * | Between definitions | Whole definitions            | None. It is an import of that document. |
 * | Anywhere            | A constant                   | Its text                                |
 * | Between definitions | Anything else                | None. It is an import, perhaps opaque.  |
 * | Within a definition | Anything else                | A stand-in                              |
 */
function fill(script: ScriptText, isRaw: boolean, constants: Constants): Filled {
  const slots = slotsOf(script);
  const roles: ReturnType<typeof standInFor>["role"][] = [];
  const pieces: ScriptText[] = [];
  const texts = (slots.length > 0 ? script.pieces : []).map((piece) => {
    if (!isSlot(piece)) return textOfChunk(script, piece, isRaw);
    const target = constants.targetOf(piece, script);
    return (target && !holdsDefinitions(target) ? constants.textOf(target) : undefined) ?? LATER;
  });

  const indexes = script.pieces.flatMap((piece, index) => (isSlot(piece) ? index : []));
  const before = new TextBefore();
  const literal = new LiteralText(script, isRaw, (slot, number, added): Filler => {
    before.append(added);
    const index = indexes[number]!;
    const after = texts.slice(index + 1, index + 40).join("");
    const standIn = standInFor(idFor(slot.expression), before, after);
    const target = constants.targetOf(slot, script);
    const isImport = standIn.role === "definitions" && texts[index] === LATER;
    const text = isImport || before.length > MAX_CONSTANT_LENGTH ? undefined : constants.textOf(target);
    roles.push(text === undefined ? standIn.role : "constant");
    if (target && !isImport) for (const part of constants.partsOf(target)) pieces.push(part);
    return text === undefined
      ? standIn
      : standIn.role === "text"
        ? { text }
        : trimmed(text, before.lastCharacter, after);
  });

  const interpolations: Interpolation[] = [];
  const imports: Filled["imports"][number][] = [];
  literal.fillers.forEach(({ text, start }, index) => {
    const [slot, role, end] = [slots[index]!, roles[index]!, start + text.length];
    const at = slot.expression;
    if (role === "definitions") imports.push({ slot, start });
    else
      interpolations.push({
        id: idFor(at),
        role,
        code: codeOf(slot),
        at,
        isStable: !!slot.isStable,
        mayBeEmpty: hasEmptyString(slot),
        text,
        start,
        end,
      });
  });
  return { literal, interpolations, imports, pieces };
}

function hasEmptyString({ literals = [], expression: { file } }: Slot): boolean {
  return literals.some((range) => /^(?:["'\s,]|\\n)*$/.test(file.text.slice(...range)));
}

/** Without the white space and comments around it, so that an edit beside its first or last token lies outside it. */
function trimmed(text: string, before: string, after: string): Filler {
  const masked = maskStrings(text);
  // A comment that runs on past its end takes in the text after it.
  if (!maskStrings(`${text}x`).endsWith("x")) return { text };
  const start = masked.search(/[^\s,]|$/);
  let end = masked.length;
  while (end > start && /[\s,]/.test(masked[end - 1]!)) end--;
  return {
    text: text.slice(start, end),
    padStart: start > 0 && /\S$/.test(before),
    padEnd: end < text.length && /^\S/.test(after),
  };
}

function shiftedInto({ text, filled }: SourceDocument, one: Interpolation): Interpolation {
  if (!filled) return one;
  const [start, end] = [filled.fromGiven(one.start), filled.fromGiven(one.end)];
  return { ...one, start, end, text: text.slice(start, end) };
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
  { text, toFile, fillers, script: { file, marking } }: LiteralText,
  { form, from = "", isUntagged }: Template,
  isSurelyGraphql: boolean,
): SourceDocument | undefined {
  const errors: Diagnostic[] = [];
  const source = collect(errors, () => parseDocument(file, text, toFile));
  if (!marking) return source;
  if (isUntagged) return source && isSurelyExecutable(source) ? source : undefined;
  if (source) return form === "call" && !isSurelyGraphql && /^\s*$/.test(text) ? undefined : source;

  const isInterpolated = fillers.some((one) => one.text !== BETWEEN_DEFINITIONS);
  // An interpolation at the start may be the keyword.
  const start = startOf(
    text.replace(/^\s*\w+(?=(?:[ \t]+\w+)?\s*[({])/, (word) => (hasStandIn(word) ? "query" : word)),
  );
  if (start === "types" ? isInterpolated : start === "other" && !PARSING_TAGS.test(from)) return undefined;
  if (!isInterpolated) throw new GqlexError(errors);
  const reason = hasStandIn(text) ? "" : ` ${errors[0]!.message}`;
  const message = `This template cannot be read around its interpolations, so no plan applies to it.${reason}`;
  const remedy = "Interpolate whole definitions, selections, variables, directives or values, and check its syntax.";
  throw new GqlexError([diagnostic("warning", "interpolation", message, { at: { file, offset: toFile(0) }, remedy })]);
}
