import { parse, visit, type ASTNode, type DefinitionNode, type DocumentNode } from "graphql";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import { compareText } from "../document/compare-text.ts";
import { describe, forEachNode, innerValues, keyOf, positionOf, type SyntaxNode } from "../document/node.ts";
import { PARSE_OPTIONS } from "../document/source-document.ts";
import { printDefinition } from "../document/text/print.ts";
import { closureOf } from "../document/usage.ts";
import type { Definition } from "../project/definition.ts";

/** The printer that client-preset uses. */
export type StablePrinter = (document: DocumentNode) => string;

/** The text that client-preset persists for an operation: without descriptions, @client selections and @connection. */
export function codegenBodyOf({ document }: Definition, print: StablePrinter): string {
  const [operation, ...fragments] = document.definitions;
  return print(
    visit(
      { ...document, definitions: [withDoubledBackslashes(operation!), ...fragments] },
      {
        enter(node: ASTNode) {
          const isSelection = node.kind === "Field" || node.kind === "FragmentSpread" || node.kind === "InlineFragment";
          if (isSelection && node.directives?.some(({ name }) => name.value === "client")) return null;
          if (node.kind === "Directive" && node.name.value === "connection") return null;
          return "description" in node && node.description ? { ...node, description: undefined } : undefined;
        },
      },
    ),
  );
}

/**
 * Reproduces client-preset, which escapes an operation's text for a template literal and then parses the escaped text.
 * If that does not parse, the operation stays as it is.
 */
function withDoubledBackslashes(operation: DefinitionNode): DefinitionNode {
  const text = printDefinition(operation);
  try {
    return text.includes("\\") ? parse(text.replaceAll("\\", "\\\\"), PARSE_OPTIONS).definitions[0]! : operation;
  } catch {
    return operation;
  }
}

/** Warns where client-preset's printer changes what the operation means. */
export function codegenWarnings(operation: SyntaxNode): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (node: SyntaxNode, message: string, remedy: string): void =>
    void warnings.push(
      diagnostic("warning", "meaning", `In the codegen manifest, ${message}`, { at: positionOf(node), remedy }),
    );

  for (const definition of closureOf(operation)) {
    forEachNode(definition, (node) => {
      const values = [node.value ?? (node.origin as { defaultValue?: SyntaxNode["value"] }).defaultValue ?? []].flat();
      for (const value of values) values.push(...innerValues(value));
      if (values.some((value) => value.kind === "StringValue" && changesWhiteSpace(value.value, !!value.block))) {
        warn(node, `the blanks within a string of ${describe(node)} are collapsed.`, "Pass the string as a variable.");
      }
    });
  }
  if (printDefinition(toAst(operation)).includes("\\")) {
    warn(
      operation,
      `the escapes in the strings of ${describe(operation)} turn into backslashes.`,
      "Pass such strings as variables.",
    );
  }
  if (operation.type === "mutation") {
    const written = [...new Set(rootOrder(operation, false))];
    const persisted = [...new Set(rootOrder(operation, true))];
    if (written.some((key, index) => key !== persisted[index])) {
      warn(
        operation,
        `the fields of ${describe(operation)} run in another order.`,
        "Write its root fields in the mutation itself, or inline its fragments.",
      );
    }
  }
  return warnings;
}

/**
 * Whether the printer changes a string's white space. It collapses runs, and a block string that is printed on its own
 * lines gains spaces at its ends.
 */
function changesWhiteSpace(text: string, isBlock: boolean): boolean {
  return isBlock ? /\s\s|[^\S ]|["\\]$/.test(text) || text.length > 70 : / {2}|[^\S \n\r\t\f\v]/.test(text);
}

/** The response keys of a mutation's root in order of execution. The printer sorts what stands in a named fragment. */
function rootOrder(holder: SyntaxNode, sorts: boolean, seen = new Set<SyntaxNode>(), inFragment = false): string[] {
  if (seen.has(holder)) return [];
  seen.add(holder);
  const rank = ({ type, name }: SyntaxNode): string => `${["fld", "fragsprd", "infrag"].indexOf(type)}${name}`;
  const selections =
    sorts && inFragment ? holder.selections!.toSorted((a, b) => compareText(rank(a), rank(b))) : holder.selections!;
  return selections.flatMap((one) => {
    if (one.type === "fld") return one.name === "__typename" ? [] : keyOf(one);
    return rootOrder(one.targets[0] ?? one, sorts, seen, inFragment || one.type === "fragsprd");
  });
}
