// Code Generator's plugins print a definition, double its backslashes, and then either parse that text or put it in a
// template literal. A transform cannot reach their output, and no AST prints rightly for both. So gqlex/transform
// refuses a string of the plan that the output's plugins would alter.

import { print, type StringValueNode } from "graphql";
import { diagnostic, distinct, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { describe, forEachNode, positionOf } from "../../document/node.ts";
import { losesWhiteSpace, ownStringsOf, plannedStringTest, withDoubledBackslashes } from "../../emit/codegen-body.ts";
import type { ConfiguredOutput } from "./configuration.ts";
import type { Rewritten } from "./rewrite-documents.ts";

interface Printer {
  readonly name: string;
  /** Its `documentMode`. Missing where gqlex cannot tell whether and how it prints. */
  readonly mode: unknown;
  readonly isClientPreset?: boolean;
  readonly persists?: boolean;
  /** No configuration names it. */
  readonly isAssumed?: boolean;
}

/** The first row that matches a plugin's name gives its default mode, and whether it ignores `documentMode`. */
const PLUGINS: readonly [name: RegExp, mode: string, isFixed?: boolean][] = [
  [/(^|\/)(typescript(-operations|-resolvers|-msw)?|add|time|schema-ast|introspection)$/, "external", true],
  [/^gqlex\/codegen$|fragment-matcher|named-operations-object|client-helpers|graphcache/, "external", true],
  [/typed-document-node$/, "documentNode"],
  [/typescript-(react|rtk)-query$/, "string", true],
  [/typescript-.*(apollo|urql|document-nodes|graphql-request|sdk|oclif)/, "graphQLTag"],
];

export const BREAKS_TEMPLATE = /`|\$\{/;

/** Fails if a printer would alter a string that the plan wrote or moved. Warns if one might. */
export function checkPrintedStrings(
  { emitted, lacking }: Rewritten,
  outputs: () => readonly ConfiguredOutput[],
  config: { documentMode?: unknown },
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let printers: Printer[] | undefined;
  for (const definition of [...emitted, ...lacking]) {
    const isPlanned = plannedStringTest(definition);
    forEachNode(definition, (node) => {
      for (const string of ownStringsOf(node)) {
        if (!needsEscapes(string) && !losesWhiteSpace(string)) continue;
        if (!isPlanned(string)) continue;
        for (const printer of (printers ??= printersOf(outputs(), config))) {
          const fault = faultOf(string, definition.type === "frag", printer);
          if (!fault) continue;
          const severity = printer.mode || printer.isAssumed ? "error" : "warning";
          const message = `${printer.name} ${fault} in the string that the plan gives ${describe(node)}.`;
          diagnostics.push(
            diagnostic(severity, "setup", message, { at: positionOf(node), remedy: remedyFor(printer) }),
          );
        }
      }
    });
  }
  throwErrors(distinct(diagnostics));
  return diagnostics;
}

/** Whether the string's text means something else within a template literal. */
export function needsEscapes(string: StringValueNode): boolean {
  const text = print(string);
  return text.includes("\\") || BREAKS_TEMPLATE.test(text);
}

function faultOf(string: StringValueNode, inFragment: boolean, printer: Printer): string | undefined {
  const { mode, isClientPreset, persists } = printer;
  const text = print(string);
  const hasBackslash = text.includes("\\");
  const isAst = String(mode).startsWith("documentNode");
  const isText = mode === "string" || mode === "plainString";
  const isParsedToo = isText && isClientPreset && (persists || !withDoubledBackslashes(string));
  const faults: [applies: boolean | undefined, fault: string][] = [
    [!mode && needsEscapes(string), "may alter a backslash, a backtick or ${"],
    [!!mode && !isAst && BREAKS_TEMPLATE.test(text), "would read a backtick or ${ as code"],
    [isText && inFragment && hasBackslash, "would lose a backslash"],
    [(isAst || isParsedToo) && hasBackslash, "would double a backslash"],
    [persists && losesWhiteSpace(string), "would collapse white space"],
  ];
  return faults.find(([applies]) => applies)?.[1];
}

function printersOf(outputs: readonly ConfiguredOutput[], config: { documentMode?: unknown }): Printer[] {
  const printers: Printer[] = outputs.flatMap(printersIn);
  if (outputs.length === 0) printers.push({ name: "This output", mode: config.documentMode, isAssumed: true });
  return printers.filter(({ mode }) => mode !== "external");
}

function printersIn({ preset, hasPreset, presetConfig, config, plugins }: ConfiguredOutput): Printer[] {
  const printers = plugins.map(([name, { documentMode }]): Printer => {
    const [, mode, isFixed] = PLUGINS.find(([pattern]) => pattern.test(name)) ?? [];
    return { name, mode: isFixed || !mode ? mode : (documentMode ?? mode) };
  });
  // Of the presets that are given as objects, only client-preset needs no plugins.
  if (!/(^|\/)client(-preset)?$/.test(preset) && !(hasPreset && !preset && plugins.length === 0)) return printers;
  const mode = config.documentMode ?? "documentNode";
  return [
    ...printers,
    { name: "client-preset", mode, isClientPreset: true, persists: !!presetConfig.persistedDocuments },
  ];
}

function remedyFor({ isClientPreset, isAssumed, mode }: Printer): string {
  if (isClientPreset) return "Use preset: gqlex/preset in place of the client preset and gqlex/transform.";
  if (isAssumed && !mode)
    return 'gqlex finds no configuration that names the plugins. Give the transform their documentMode, or "external" if they print no documents.';
  return "Generate the documents with gqlex/codegen or gqlex/preset, or pass the string as a variable.";
}
