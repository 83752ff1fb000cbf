// Which variables and fragments a definition uses, and which definitions use a fragment.

import { print, type ValueNode, type VariableNode } from "graphql";
import { derive } from "./ast.ts";
import { declarationsByName, declarationsOf, hasLegacyVariables, variableNamedBy } from "./declarations.ts";
import { hasStandIn, interpolationsIn, maySpread, mayUseVariables, type Interpolation } from "./interpolation.ts";
import { cached } from "./maps.ts";
import {
  clientSyntaxOf,
  conditionOf,
  definitionOf,
  forEachChild,
  innerValues,
  isOperation,
  isSpread,
  liveSpreadsIn,
  liveSpreadsOf,
  named,
  SyntaxNode,
  type Link,
  type Usage,
} from "./node.ts";
import type { Program } from "./program.ts";

export function usageOf(definition: SyntaxNode): Usage {
  if (!definition.usage) {
    definition.usage = { spreads: [], variables: [], parameters: [], unknowns: [] };
    const declared = definition.type === "frag" ? declarationsByName(definition) : undefined;
    collectUses(definition, { definition, declared });
  }
  return definition.usage;
}

interface Scope {
  readonly definition: SyntaxNode;
  /** A fragment's own variables. */
  readonly declared: ReadonlyMap<string, SyntaxNode> | undefined;
}

function collectUses(node: SyntaxNode, scope: Scope): void {
  const usage = scope.definition.usage!;
  if (node.interpolation) usage.unknowns.push(node.interpolation);
  else if (node.type === "fragsprd") usage.spreads.push(node);
  if (node.value) {
    for (const unknown of unknownsInValue(node)) usage.unknowns.push(unknown);
    for (const { name } of variablesIn(node.value)) addUse(name.value, node, scope);
    const inString = variableNamedBy(node);
    if (inString) addUse(inString, node, scope);
  }
  forEachChild(node, collectUses, scope);
}

function addUse(name: string, argument: SyntaxNode, { definition, declared }: Scope): void {
  if (hasStandIn(name)) return;
  const { parameters, variables } = definition.usage!;
  const isDeclaredHere = declared?.has(name);
  if (isDeclaredHere) parameters.push({ name, argument });
  if (!isDeclaredHere || hasLegacyVariables(definition)) variables.push({ name, argument });
}

const NO_UNKNOWNS: readonly Interpolation[] = [];

/** The unknown interpolations in an argument's present value. One that the plan made may hold its field's text. */
export function unknownsInValue({ source, parent, value }: SyntaxNode): readonly Interpolation[] {
  const interpolations = value && (source ?? parent?.source)?.interpolations;
  if (!interpolations) return NO_UNKNOWNS;
  return interpolationsIn(print(value), interpolations);
}

export function variablesIn(value: ValueNode): VariableNode[] {
  if (value.kind === "Variable") return [value];
  const variables: VariableNode[] = [];
  for (const inner of innerValues(value)) for (const variable of variablesIn(inner)) variables.push(variable);
  return variables;
}

/**
 * Replaces the variables in a value. Where `replace` gives nothing the variable is unset, which by GraphQL's rules
 * omits an input field and makes a list item null.
 */
export function mapVariables(
  value: ValueNode,
  replace: (variable: VariableNode) => ValueNode | undefined,
): ValueNode | undefined {
  if (value.kind === "Variable") return replace(value);
  if (value.kind === "ListValue") {
    const values = value.values.map((item) => mapVariables(item, replace) ?? ({ kind: "NullValue" } as ValueNode));
    return derive(value, { values });
  }
  if (value.kind !== "ObjectValue") return value;
  const fields = value.fields.flatMap((field) => {
    const inner = mapVariables(field.value, replace);
    return inner ? derive(field, { value: inner }) : [];
  });
  return derive(value, { fields });
}

/**
 * The definitions and every fragment that they need, directly or not. Identical fragments of one name are all included.
 * A list is given as one argument, since a long one would overflow the stack if it were spread.
 */
export function reachOf(...given: (SyntaxNode | Iterable<SyntaxNode>)[]): Set<SyntaxNode> {
  const reached = new Set<SyntaxNode>();
  for (const some of given) for (const one of some instanceof SyntaxNode ? [some] : some) reached.add(one);
  let taken: Set<readonly SyntaxNode[]> | undefined;
  for (const definition of reached) {
    for (const { targets } of usageOf(definition).spreads) {
      if (targets.length > 1 && (taken ??= new Set()).has(targets)) continue;
      taken?.add(targets);
      for (const target of targets) reached.add(target);
    }
  }
  return reached;
}

/** The definitions and every definition that needs one of them. */
export function dependentsOf(definitions: Iterable<SyntaxNode>): Set<SyntaxNode> {
  const reached = new Set(definitions);
  const taken = new Set<Link>();
  for (const definition of reached)
    for (const spread of liveSpreadsOf(definition, taken)) reached.add(definitionOf(spread));
  return reached;
}

export function operationsReaching(definitions: Iterable<SyntaxNode>): SyntaxNode[] {
  return [...dependentsOf(definitions)].filter((definition) => isOperation(definition) && !definition.removed);
}

/** The declarations of a variable in the operations that reach the definition. */
export function declarationsReaching(definition: SyntaxNode, name: string): SyntaxNode[] {
  return operationsReaching([definition]).flatMap((operation) => named(declarationsOf(operation), name) ?? []);
}

/** The definitions with the fragments that they need, each name once and depth first: what makes a self-contained document. */
export function closureOf(given: SyntaxNode | Iterable<SyntaxNode>): SyntaxNode[] {
  const definitions = given instanceof SyntaxNode ? [given] : [...given];
  const closure = [...definitions];
  const names = new Set(definitions.filter(({ type }) => type === "frag").map(({ name }) => name));
  const addNeededBy = (definition: SyntaxNode): void => {
    for (const { name, targets } of usageOf(definition).spreads) {
      if (names.has(name) || !targets[0]) continue;
      names.add(name);
      closure.push(targets[0]);
      addNeededBy(targets[0]);
    }
  };
  definitions.forEach(addNeededBy);
  return closure;
}

/** The uses of an operation's variables, also within its fragments. For a fragment, the uses of its own variables. */
export function variableUsesOf(definition: SyntaxNode): Usage["variables"] {
  if (definition.type === "frag") return usageOf(definition).parameters;
  const uses: Usage["variables"] = [];
  for (const reached of reachOf(definition)) for (const use of usageOf(reached).variables) uses.push(use);
  return uses;
}

/** Whether it may need fragments that gqlex cannot see: by an interpolation, or by one that is nowhere in the program. */
export function isOpenEnded(definition: SyntaxNode): boolean {
  return [...reachOf(definition)].some(hasOpenEnd);
}

function hasOpenEnd(definition: SyntaxNode): boolean {
  const { unknowns, spreads } = usageOf(definition);
  return unknowns.some(maySpread) || spreads.some(isUnknownSpread);
}

/** `isOpenEnded` for many definitions, between which nothing is edited. Their fragments must have no cycle. */
export function openEndedTest(): (definition: SyntaxNode) => boolean {
  const known = new WeakMap<object, boolean>();
  const test = (definition: SyntaxNode): boolean =>
    cached(
      known,
      definition,
      () =>
        hasOpenEnd(definition) ||
        usageOf(definition).spreads.some(({ targets }) => cached(known, targets, () => targets.some(test))),
    );
  return test;
}

/** A fragment that a client generates is in no document either, and is known to use no variable. */
export function isUnknownSpread(spread: SyntaxNode): boolean {
  return (
    spread.targets.length === 0 && !clientSyntaxOf(spread).some((one) => one.generatedFragments?.test(spread.name))
  );
}

/**
 * The interpolations and the spreads of unknown fragments that may use the definition's variables. A fragment's reach no
 * further than its own text.
 */
export function unseenUsersOf(definition: SyntaxNode): (Interpolation | SyntaxNode)[] {
  if (definition.type === "frag") return usageOf(definition).unknowns.filter(mayUseVariables);
  return [...reachOf(definition)]
    .map(usageOf)
    .flatMap(({ unknowns, spreads }) => [...unknowns.filter(mayUseVariables), ...spreads.filter(isUnknownSpread)]);
}

export function mayUseVariablesUnseen(definition: SyntaxNode): boolean {
  return unseenUsersOf(definition).length > 0;
}

/** Whether an interpolation may declare variables of the operation: in its list of them, or where that would stand. */
export function mayDeclareVariablesUnseen(operation: SyntaxNode): boolean {
  if (!operation.source?.interpolations) return false;
  const inName = hasStandIn(operation.name) && !operation.origin.variableDefinitions?.length;
  return inName || usageOf(operation).unknowns.some(({ role }) => role === "variables");
}

/** Common names of root types, for guessing when there is no schema. */
const ROOT_NAME = /^(?:root_?)?(mutation|subscription)(?:_?root|type)?$/i;

/**
 * The types of the operations at whose root the node's selections stand, also by way of fragments. A caller that asks of
 * many nodes gives a map for what is `known`, which serves until a spread is added, moved or removed.
 */
export function rootsOf(node: SyntaxNode, program: Program, known: KnownRoots = new Map()): Set<string> {
  const holder = outsideInlineFragments(node);
  const bySpreads = (holder.links ?? []).flatMap((link) => cached(known, link, () => rootsBy(link, program)));
  return new Set([...ownRootsOf(holder, program), ...bySpreads]);
}

export type KnownRoots = Map<Link, readonly string[]>;

function rootsBy(first: Link, program: Program): string[] {
  const taken = new Set([first]);
  const holders = new Set(liveSpreadsIn(first).map(({ parent }) => outsideInlineFragments(parent!)));
  for (const holder of holders)
    for (const { parent } of liveSpreadsOf(holder, taken)) holders.add(outsideInlineFragments(parent!));
  return [...new Set([...holders].flatMap((holder) => ownRootsOf(holder, program)))];
}

function outsideInlineFragments(node: SyntaxNode): SyntaxNode {
  while (node.type === "infrag") node = node.parent!;
  return node;
}

function ownRootsOf(holder: SyntaxNode, program: Program): string[] {
  if (holder.type !== "frag") return isOperation(holder) ? [holder.type] : [];
  // A fragment that nothing here spreads may be spread by code that is outside the program.
  const condition = conditionOf(holder);
  const guessed = ROOT_NAME.exec(condition)?.[1]!.toLowerCase();
  const schema = guessed || !isSpread(holder) ? program.schema : undefined;
  if (!schema) return guessed ? [guessed] : [];
  return [
    ...(schema.getMutationType()?.name === condition ? ["mutation"] : []),
    ...(schema.getSubscriptionType()?.name === condition ? ["subscription"] : []),
  ];
}
