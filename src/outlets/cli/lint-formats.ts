import { pathToFileURL } from "node:url";
import { MOST_OF_A_KIND } from "../../diagnostics/grouping.ts";
import { append } from "../../document/program.ts";
import type { Finding } from "../../lint/finding.ts";
import { INVALID, type Rule } from "../../lint/rules/rule.ts";
import { ownVersion } from "../../project/load-dependency.ts";
import { annotation } from "./annotation.ts";
import type { Terminal } from "./terminal.ts";

type Format = (findings: readonly Finding[], rules: readonly Rule[], terminal: Terminal) => string;

export const LINT_FORMATS: Readonly<Record<string, Format>> = {
  terminal: (findings, _, terminal) => asLines(findings.map((one) => rowOf(one, terminal))),
  json: (findings, _, terminal) => asJson(findings.map((one) => rowOf(one, terminal))),
  github: (findings, _, terminal) => findings.map((one) => asAnnotation(rowOf(one, terminal))).join(""),
  sarif: (...all) => asJson(sarifOf(...all)),
};

interface Row extends Pick<Finding, "id" | "severity" | "message"> {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

function rowOf({ id, severity, message, path, range: { start, end } }: Finding, terminal: Terminal): Row {
  return { id, severity, message, file: terminal.nameOf(path), ...start, endLine: end.line, endColumn: end.column };
}

function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** A line for each finding, by rule. One rule's many findings do not bury the others'. */
function asLines(rows: readonly Row[]): string {
  const byId = new Map<string, Row[]>();
  for (const row of rows) append(byId, row.id, row);
  const groups = [...byId].map(([id, all]) => {
    // A count of one would take as much room as what it counts.
    const shown = all.length > MOST_OF_A_KIND + 1 ? all.slice(0, MOST_OF_A_KIND) : all;
    const lines = shown.map(
      ({ file, line, column, severity, message }) => `${file}:${line}:${column}: ${severity}: ${message} [${id}]`,
    );
    if (shown !== all) lines.push(`… and ${all.length - shown.length} more [${id}]. "--format json" lists all.`);
    // A message may hold a schema's text.
    return lines.map((line) => `${line.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ")}\n`).join("");
  });
  return groups.map((group) => `${group}\n`).join("");
}

/** GitHub takes columns only for a range within one line. */
function asAnnotation({ id, severity, message, file, line, column, endLine, endColumn }: Row): string {
  const end = endLine === line ? { endColumn } : {};
  return annotation(severity, { file, line, col: column, ...end, title: `gqlex ${id}` }, message);
}

function sarifOf(findings: readonly Finding[], rules: readonly Rule[], terminal: Terminal): object {
  const invalid = { id: INVALID, description: "The documents can be read, and are valid.", severity: "error" };
  const byId = new Map([invalid, ...rules].map((rule) => [rule.id, rule]));
  const ids = [...byId.keys()];
  const driver = {
    name: "gqlex",
    version: ownVersion(),
    rules: [...byId.values()].map(({ id, description, severity }) => ({
      id,
      ...(description && { shortDescription: { text: description } }),
      defaultConfiguration: { level: severity },
    })),
  };
  const results = findings.map((finding) => {
    const { id, severity, message, file, line, column, endLine, endColumn } = rowOf(finding, terminal);
    const artifactLocation = { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
    const region = { startLine: line, startColumn: column, endLine, endColumn };
    return {
      ruleId: id,
      ruleIndex: ids.indexOf(id),
      level: severity,
      // In SARIF, a single brace marks a placeholder.
      message: { text: message.replace(/[{}]/g, "$&$&") },
      locations: [{ physicalLocation: { artifactLocation, region } }],
    };
  });
  const originalUriBaseIds = { "%SRCROOT%": { uri: pathToFileURL(`${terminal.workingFolder}/`).href } };
  return {
    $schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, originalUriBaseIds, columnKind: "utf16CodeUnits", results }],
  };
}
