// The declarations of variables: an operation's, and a fragment's in GraphQL's own syntax or in a client's directive.

import { parseType, versionInfo, type TypeNode, type ValueNode } from "graphql";
import { clientSyntaxOf, named, NONE, variableDefinitionOf, type SyntaxNode } from "./node.ts";

export interface Declaration {
  /** Missing if a client's directive gives none that parses. */
  readonly type: TypeNode | undefined;
  readonly defaultValue: ValueNode | undefined;
  /** A module of the app gives its value, as with Relay's `provider`, and no spread does. */
  readonly isProvided: boolean;
}

/** The client's directive that declares a fragment's variables. */
export function declaringDirectiveOf(definition: SyntaxNode): SyntaxNode | undefined {
  return definition.directives.find(isDeclaringDirective);
}

export function isDeclaringDirective(node: SyntaxNode): boolean {
  return (
    node.type === "direc" &&
    node.parent!.type === "frag" &&
    clientSyntaxOf(node).some(({ fragmentArguments }) => fragmentArguments?.declare === node.name)
  );
}

export function isPassingDirective(node: SyntaxNode): boolean {
  return (
    node.type === "direc" &&
    node.parent!.type === "fragsprd" &&
    clientSyntaxOf(node).some(({ fragmentArguments }) => fragmentArguments?.pass.includes(node.name))
  );
}

/** The nodes that declare a definition's variables. Those in a client's directive are arguments. */
export function declarationsOf(definition: SyntaxNode): readonly SyntaxNode[] {
  return declaringDirectiveOf(definition)?.arguments ?? definition.variables;
}

const NO_DECLARATIONS: ReadonlyMap<string, SyntaxNode> = new Map();

/** The first declaration of each name, as they are now. */
export function declarationsByName(definition: SyntaxNode): ReadonlyMap<string, SyntaxNode> {
  const declarations = declarationsOf(definition);
  return declarations.length > 0 ? new Map(declarations.toReversed().map((one) => [one.name, one])) : NO_DECLARATIONS;
}

export function isDeclaration(node: SyntaxNode): boolean {
  return node.type === "var" || (node.type === "arg" && isDeclaringDirective(node.parent!));
}

/** The operation or fragment whose variable this declares. */
export function ownerOfDeclaration({ type, parent }: SyntaxNode): SyntaxNode {
  return type === "var" ? parent! : parent!.parent!;
}

/**
 * Whether the fragment lists variables that are still the operation's. Before graphql 17 a spread has no arguments, and
 * `fragment F($a: Int)` is graphql-tag's way to say that the fragment uses the operation's `$a`.
 */
export function hasLegacyVariables(definition: SyntaxNode): boolean {
  return definition.type === "frag" && definition.variables.length > 0 && versionInfo.major < 17;
}

/** The declarations of a fragment's own variables, which its spreads set and which hide the operation's. */
export function parametersOf(definition: SyntaxNode): readonly SyntaxNode[] {
  return definition.type !== "frag" || hasLegacyVariables(definition) ? NONE : declarationsOf(definition);
}

/** The arguments that a spread passes to its fragment. */
export function passedBy(spread: SyntaxNode): readonly SyntaxNode[] {
  return spread.directives.find(isPassingDirective)?.arguments ?? spread.arguments;
}

/** For an argument that a spread passes, the declaration that it sets. */
export function parameterSetBy(argument: SyntaxNode): SyntaxNode | undefined {
  const holder = argument.parent!;
  const [fragment] = (isPassingDirective(holder) ? holder.parent! : holder).targets;
  return fragment && named(parametersOf(fragment), argument.name);
}

export function readDeclaration(node: SyntaxNode): Declaration {
  if (node.type === "var") {
    const { type, defaultValue } = variableDefinitionOf(node);
    return { type, defaultValue, isProvided: false };
  }
  const fields = node.value!.kind === "ObjectValue" ? node.value!.fields : [];
  const member = (...keys: string[]): ValueNode | undefined =>
    fields.find(({ name }) => keys.includes(name.value))?.value;
  return {
    type: typeIn(member("type")),
    defaultValue: member(...clientSyntaxOf(node).flatMap((one) => one.fragmentArguments?.defaultKeys ?? [])),
    isProvided: !!member("provider"),
  };
}

/** Whether it is the input field that gives the default in a client's declaration. */
export function isDeclaredDefault(node: SyntaxNode): boolean {
  return (
    node.type === "infld" &&
    isDeclaration(node.parent!) &&
    node.parent!.type === "arg" &&
    clientSyntaxOf(node).some(({ fragmentArguments }) => fragmentArguments?.defaultKeys.includes(node.name))
  );
}

function typeIn(value: ValueNode | undefined): TypeNode | undefined {
  try {
    const text = value?.kind === "StringValue" || value?.kind === "EnumValue" ? value.value : undefined;
    return text === undefined ? undefined : parseType(text, { noLocation: true });
  } catch {
    return undefined;
  }
}

/** The variable that an argument names in a string, as in Apollo's `@export(as: "id")`. */
export function variableNamedBy(argument: SyntaxNode): string | undefined {
  const { value, name, parent } = argument;
  if (value?.kind !== "StringValue" || parent!.type !== "direc") return undefined;
  return clientSyntaxOf(argument).some(({ namesVariable }) => namesVariable?.[parent!.name] === name)
    ? value.value
    : undefined;
}
