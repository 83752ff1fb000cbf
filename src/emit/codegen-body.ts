import {
  parseValue,
  print,
  visit,
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type StringValueNode,
  type ValueNode,
} from "graphql";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { originOf, toAst } from "../document/ast.ts";
import { valueHeldBy } from "../document/inputs.ts";
import { compareText } from "../document/compare-text.ts";
import { describe, forEachNode, innerValues, keyOf, positionOf, type SyntaxNode } from "../document/node.ts";
import { closureOf } from "../document/usage.ts";
import type { Definition } from "../project/definition.ts";

/** The printer that client-preset uses. */
export type StablePrinter = (document: DocumentNode) => string;

/** What one string of a definition becomes under `gqlex/preset`. */
export interface PresetString {
  /** The string in a generated AST. */
  readonly parsed: StringValueNode;
  /** What the stable printer gets in its place. */
  readonly persisted: ValueNode;
}

/** The text that client-preset persists for an operation: without descriptions, @client selections and @connection. */
export function codegenBodyOf({ document, node: operation }: Definition, printStably: StablePrinter): string {
  const nodes = closureOf(operation);
  const definitions = document.definitions.map((definition, index) => {
    const strings = presetStringsOf(definition, nodes[index]);
    return visit(definition, { StringValue: { leave: (string) => strings.get(string)!.persisted } }) as DefinitionNode;
  });
  return printStably(
    visit(
      { ...document, definitions },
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
 * client-preset parses an operation's text after it has doubled the backslashes for a template literal, and its stable
 * printer collapses white space. Servers have stored the resulting hashes, so a string of the source is altered in the
 * same way, unless client-preset could not parse the operation at all. A string of the plan keeps its value.
 * `node` is missing for a definition that no plan has seen.
 */
export function presetStringsOf(
  definition: DefinitionNode,
  node: SyntaxNode | undefined,
): Map<StringValueNode, PresetString> {
  const strings = stringsIn(definition);
  const isPlanned = node ? plannedStringTest(node) : () => false;
  const doubles =
    definition.kind === "OperationDefinition" && strings.every((one) => isPlanned(one) || withDoubledBackslashes(one));
  return new Map(
    strings.map((string): [StringValueNode, PresetString] => {
      if (isPlanned(string)) return [string, { parsed: string, persisted: withEscapedSpace(string) }];
      const parsed = doubles ? withDoubledBackslashes(string)! : string;
      return [string, { parsed, persisted: parsed }];
    }),
  );
}

/** Tells whether the plan wrote a string of this definition, or brought it from another. */
export function plannedStringTest(definition: SyntaxNode): (string: StringValueNode) => boolean {
  let written: Set<object> | undefined;
  return (string) => {
    written ??= new Set(definition.source ? stringsIn(definition.origin as ASTNode) : []);
    return !written.has(originOf(string));
  };
}

export function stringsIn(ast: ASTNode): StringValueNode[] {
  const strings: StringValueNode[] = [];
  visit(ast, { StringValue: (string) => void strings.push(string) });
  return strings;
}

/** The strings of a node's own value or default value. */
export function ownStringsOf(node: SyntaxNode): StringValueNode[] {
  const values = [valueHeldBy(node) ?? []].flat();
  for (const value of values) for (const inner of innerValues(value)) values.push(inner);
  return values.filter((value) => value.kind === "StringValue");
}

/** Undefined if the result does not parse, as with an escaped quote. */
export function withDoubledBackslashes(string: StringValueNode): StringValueNode | undefined {
  const text = print(string);
  try {
    return text.includes("\\") ? (parseValue(text.replaceAll("\\", "\\\\")) as StringValueNode) : string;
  } catch {
    return undefined;
  }
}

/** Whether the stable printer alters a string. It collapses runs, also the line breaks around a block string. */
export function losesWhiteSpace(string: StringValueNode): boolean {
  return /\s\s|[^\S ]/.test(print(string));
}

/** graphql-js prints no escape for a space, so the text goes in as an enum value, which it prints as it is. */
function withEscapedSpace(string: StringValueNode): ValueNode {
  if (!losesWhiteSpace(string)) return string;
  const value = print({ ...string, block: false }).replace(
    /(?<= ) |[^\S ]/g,
    (space) => `\\u${space.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return { kind: "EnumValue", value } as ValueNode;
}

/** Warns where client-preset's printer changes what the operation means. */
export function codegenWarnings(operation: SyntaxNode): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (node: SyntaxNode, message: string, remedy: string): void =>
    void warnings.push(
      diagnostic("warning", "meaning", `In the codegen manifest, ${message}`, { at: positionOf(node), remedy }),
    );

  for (const definition of closureOf(operation)) {
    const isPlanned = plannedStringTest(definition);
    forEachNode(definition, (node) => {
      if (ownStringsOf(node).some((string) => losesWhiteSpace(string) && !isPlanned(string))) {
        warn(node, `the blanks within a string of ${describe(node)} are collapsed.`, "Pass the string as a variable.");
      }
    });
  }
  const strings = presetStringsOf(toAst<DefinitionNode>(operation), operation);
  if ([...strings].some(([string, { parsed }]) => parsed !== string)) {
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
