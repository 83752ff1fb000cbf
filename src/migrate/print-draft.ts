// A draft as YAML. What a schema or a file's name says goes only into comments, on one line each.

import { createHash } from "node:crypto";
import { placeOf, showPlace, type Place } from "../diagnostics/place.ts";
import { asWritten, positionOf, type SyntaxNode } from "../document/node.ts";
import type { Plan } from "../plan/plan.ts";
import type { Draft } from "./draft.ts";
import type { DraftStep, Topic } from "./topic.ts";

const WIDTH = 118;
const MOST_ERRORS = 3;
const FIRST_LINE = /^# Drafted by gqlex migrate \(([\da-f]{8})\)\.\r?\n/;

/** `settings` are the plan's keys other than its steps. `relocate` names a place's file as the reader should see it. */
export function printDraft({ topics, broken }: Draft, settings: Plan, relocate: (place: Place) => Place): string {
  const placeOfNode = (node: SyntaxNode): string => showPlace(relocate(placeOf(positionOf(node)!)));
  const section = (heading: string, some: readonly Topic[]): string[] =>
    some.length === 0 ? [] : [`  # ---- ${heading}`, ...some.map((topic) => linesOf(topic, placeOfNode).join("\n"))];
  const on = topics.filter(({ doubt }) => !doubt);
  const off = topics.filter(({ doubt, kind }) => doubt && kind !== "built");
  const built = topics.filter(({ kind }) => kind === "built");
  const steps = [
    ...section("Turned on: nothing in the schema tells the old from the new, and no response changes.", on),
    ...section("For a person: read each, and take the # from a suggested step if it is right.", off),
    ...section(
      "Code builds the values of these variables, so gqlex cannot see whether it uses what has changed.",
      built,
    ),
  ];
  const brokenLines = broken.map(
    (one) => `#   ${oneLine(`${asWritten(one.name, one) || "(anonymous)"} ${placeOfNode(one)}`)}`,
  );
  const body = [
    ...Object.entries(settings).flatMap(([key, value]) => (value === undefined ? [] : settingLines(key, value))),
    ...(broken.length > 0
      ? ["", `# The operations that are invalid under the new schema (${broken.length}):`, ...brokenLines]
      : []),
    "",
    steps.length > 0 ? `steps:\n${steps.join("\n\n")}` : "steps: []",
  ].join("\n");
  return `# Drafted by gqlex migrate (${checksumOf(`${body}\n`)}).\n${body}\n`;
}

/** Whether the text is a draft that nobody has edited, which its first line tells by a checksum. */
export function isUneditedDraft(text: string): boolean {
  const [line, checksum] = FIRST_LINE.exec(text) ?? [];
  return !!line && checksum === checksumOf(text.slice(line.length).replaceAll("\r\n", "\n"));
}

function checksumOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

function linesOf(
  { title, reason, uses, findings, steps, doubt, caution, kind }: Topic,
  placeOfNode: (node: SyntaxNode) => string,
): string[] {
  const messages = kind === "retyped" ? [...new Set(findings.map(({ error }) => error.message))] : [];
  const stepLines = steps.flatMap(linesOfStep);
  return [
    ...comment(title.split(" "), "", "  "),
    ...comment(oneLine(reason ?? "").split(" "), "  > "),
    ...messages
      .slice(0, MOST_ERRORS)
      .flatMap((message) => comment(message.replace(/ Did you mean .*/, "").split(" "), "  ")),
    ...comment([...new Set(uses.map(placeOfNode))], "  At ", "     "),
    ...(doubt && kind !== "built"
      ? comment(oneLine(doubt.endsWith(".") ? doubt : `${doubt}.`).split(" "), "  Needs a person: ", "    | ")
      : []),
    ...comment(doubt ? [] : [caution ?? ""], "  "),
    ...stepLines.map((line) => (doubt ? `  # ${line}` : `  ${line}`)),
  ];
}

/** Fills lines with the words. Each starts with a prefix, so that no word can begin a comment and steer an editor. */
function comment(words: readonly string[], first: string, later = first): string[] {
  const lines: string[] = [];
  for (const word of words.map(oneLine).filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`  # ${last === undefined ? first : later}${word}`);
  }
  return lines;
}

/** YAML ends a comment at more characters than a line feed, and a terminal obeys some. */
function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cf}\p{Cs}\uFFFE\uFFFF]+/gu, " ").trim();
}

function linesOfStep({ path, commands, optional }: DraftStep): string[] {
  return [`- path: ${path}`, ...(optional ? ["  optional: true"] : []), `  commands: ${flow(commands)}`];
}

function settingLines(key: string, value: unknown): string[] {
  const line = `${key}: ${flow(Array.isArray(value) && value.length === 1 && key !== "tags" && key !== "clients" ? value[0] : value)}`;
  return Array.isArray(value) && value.length > 1 && line.length > WIDTH
    ? [`${key}:`, ...value.map((one) => `  - ${flow(one)}`)]
    : [line];
}

function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (typeof value === "object")
    return `{ ${Object.entries(value!)
      .map(([key, inner]) => `${key}: ${flow(inner)}`)
      .join(", ")} }`;
  const isPlain =
    typeof value === "string" &&
    /^(?:\.\.\/)*[A-Za-z_][\w./-]*$/.test(value) &&
    !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(value);
  return isPlain
    ? value
    : JSON.stringify(value).replace(
        /[\x7f-\x9f\u2028\u2029\uFEFF]/g,
        (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
      );
}
