import {
  FieldsOnCorrectTypeRule,
  FragmentsOnCompositeTypesRule,
  KnownArgumentNamesRule,
  KnownDirectivesRule,
  KnownTypeNamesRule,
  OverlappingFieldsCanBeMergedRule,
  PossibleFragmentSpreadsRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  ValuesOfCorrectTypeRule,
  VariablesAreInputTypesRule,
  VariablesInAllowedPositionRule,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import { isLocal } from "../clients/local-fields.ts";
import { validateWithClients } from "../clients/validate.ts";
import { isDeclaration, ownerOfDeclaration } from "../document/declarations.ts";
import type { Editor } from "../document/editor.ts";
import { ServerIntrospectionRule } from "../document/introspection-types.ts";
import {
  definitionOf,
  describe,
  forEachNode,
  hasType,
  isOperation,
  liveSpreadsOf,
  SELECTION_TYPES,
  type SyntaxNode,
} from "../document/node.ts";
import { lackInValueOf } from "../document/payload-values.ts";
import { append } from "../document/program.ts";
import { rootTypeOf } from "../document/schema-types.ts";
import { dependentsOf, operationsReaching, reachOf, variableUsesOf } from "../document/usage.ts";
import type { Finding } from "../document/validate.ts";
import { LEAK_REMEDY } from "../path/shared-fragments.ts";
import { defineCommand, PARENT_TYPES, requireSchema } from "./command.ts";
import { inlineSpread } from "./inline.ts";

function rulesOfTheSchema(): ValidationRule[] {
  return [
    FieldsOnCorrectTypeRule,
    FragmentsOnCompositeTypesRule,
    KnownArgumentNamesRule,
    KnownDirectivesRule,
    KnownTypeNamesRule,
    PossibleFragmentSpreadsRule,
    ProvidedRequiredArgumentsRule,
    ScalarLeafsRule,
    ServerIntrospectionRule,
    ValuesOfCorrectTypeRule,
    VariablesAreInputTypesRule,
    VariablesInAllowedPositionRule,
  ];
}

interface Drop {
  readonly node: SyntaxNode;
  readonly reason: string;
  /** If the node is valid by itself: the definition whose variable or field conflict causes the drop. */
  readonly owner?: SyntaxNode;
}

/**
 * Drops what the schema lacks, in the match and in the fragments that it spreads, and reports each drop. A field that
 * would lose an argument, an input field or a variable goes whole, since a lost filter changes the answer. If only one
 * operation causes the drop, that operation gets a copy of the fragment, and the others keep the field.
 */
export const fit = defineCommand({
  suits: ["doc", ...PARENT_TYPES],
  isSelective: true,
  apply(matches, editor) {
    if (matches.length === 0) return;
    const schema = requireSchema("fit", matches[0]!, editor);
    for (const operation of matches
      .flatMap((match) => (match.parent ? match : match.selections!))
      .filter(isOperation)) {
      if (rootTypeOf(operation.type, schema)) continue;
      for (const node of operation.selections!.filter((one) => !isLocal(one)))
        drop({ node, reason: `The schema has no ${operation.type} type.` }, editor);
    }
    dropBy(rulesOfTheSchema(), matches, editor);
    // Conflicts are checked last, so that no field is dropped for a conflict with one that is dropped anyway. One error
    // may stand for several conflicts among subfields, and costs only one of them.
    while (dropBy([OverlappingFieldsCanBeMergedRule], matches, editor));
  },
});

/** Drops what breaks the rules. Returns whether anything went. */
function dropBy(rules: readonly ValidationRule[], matches: readonly SyntaxNode[], editor: Editor): boolean {
  let scope: Set<SyntaxNode>;
  let drops: Drop[];
  do {
    scope = scopeOf(matches, true);
    drops = findDrops(scope, rules, editor).filter(({ node }) => !node.removed && editor.covers(node));
  } while (unshare(drops, matches, scope, editor));
  editor.batch(() => drops.forEach((one) => drop(one, editor)));
  return drops.some(({ node }) => node.removed);
}

function drop({ node, reason }: Drop, editor: Editor): void {
  if (node.removed || !editor.covers(node)) return;
  editor.reportDrop(node, reason.replace(/ Did you mean.*/, ""));
  editor.remove(node);
}

/** The matches' nodes, and with `followSpreads` those of the fragments that they spread. */
function scopeOf(matches: readonly SyntaxNode[], followSpreads: boolean): Set<SyntaxNode> {
  const scope = new Set<SyntaxNode>();
  const roots = new Set(matches.filter(({ removed }) => !removed));
  for (const root of roots) {
    forEachNode(root, (node) => {
      scope.add(node);
      if (followSpreads) for (const target of node.targets) roots.add(target);
    });
  }
  return scope;
}

function findDrops(scope: ReadonlySet<SyntaxNode>, rules: readonly ValidationRule[], { program }: Editor): Drop[] {
  const definitions = reachOf(new Set([...scope].filter(({ parent }) => parent).map(definitionOf)));
  const goneFrom = new Map<SyntaxNode | undefined, Set<SyntaxNode>>();
  const findings = validateWithClients(definitions, program, rules);
  for (const { variables } of rules.includes(ValuesOfCorrectTypeRule) ? definitions : [])
    for (const finding of variables.flatMap((one) => findingInPayload(one, program.schema!))) findings.push(finding);
  return findings.flatMap((finding) => {
    const gone = goneFrom.get(finding.operation) ?? new Set();
    goneFrom.set(finding.operation, gone);
    // Of two fields in conflict, one may stay.
    if (finding.rule === OverlappingFieldsCanBeMergedRule && finding.nodes.some((node) => gone.has(node))) return [];
    const drops = dropsFor(finding).filter(({ node }) => scope.has(node) && !isLocal(node));
    for (const { node } of drops) forEachNode(node, (inner) => gone.add(inner));
    return drops;
  });
}

function findingInPayload(variable: SyntaxNode, schema: GraphQLSchema): Finding[] {
  const message = lackInValueOf(variable, schema);
  return message ? [{ rule: ValuesOfCorrectTypeRule, nodes: [variable], error: { message, nodes: undefined } }] : [];
}

function dropsFor({ rule, nodes, error, operation }: Finding): Drop[] {
  const reason = error.message;
  let node = nodes.at(-1);
  if (!node) return [];
  // A server without includeDeprecated has nothing deprecated there, so the answer stays the same.
  if (rule === KnownDirectivesRule || rule === ServerIntrospectionRule) return [{ node, reason }];
  if (node.type === "arg" && !isDeclaration(node)) node = node.parent!;
  // A selection's directive may be its condition. Any other goes by itself.
  if (node.type === "direc" && hasType(SELECTION_TYPES, node.parent!)) node = node.parent!;
  if (!isDeclaration(node)) {
    const owner = rule === VariablesInAllowedPositionRule ? ownerOfDeclaration(nodes[0]!) : operation;
    return [{ node, reason, owner }];
  }
  const { name } = node;
  const owner = ownerOfDeclaration(node);
  const uses = variableUsesOf(owner).filter((use) => use.name === name);
  const users = uses.flatMap(({ argument }) => dropsFor({ rule, nodes: [argument], error }));
  // Tidy removes a fragment's argument, with what its spreads pass.
  return [...users.map((user) => ({ ...user, owner })), ...(node.type === "var" ? [{ node, reason }] : [])];
}

/**
 * Inlines spreads where a drop inside a fragment would also affect uses that must keep the node. Returns whether it
 * inlined any.
 */
function unshare(
  drops: readonly Drop[],
  matches: readonly SyntaxNode[],
  scope: ReadonlySet<SyntaxNode>,
  editor: Editor,
): boolean {
  const shared = editor.step?.shared;
  if (shared === "edit" || drops.length === 0) return false;
  const own = scopeOf(matches, false);
  const ownersOf = new Map<SyntaxNode, (SyntaxNode | undefined)[]>();
  for (const { node, owner } of drops) append(ownersOf, node, owner);
  const spreadsToInline = new Map<SyntaxNode, ReadonlySet<SyntaxNode>[]>();
  for (const [node, owners] of ownersOf) {
    const fragment = definitionOf(node);
    if (fragment.type !== "frag") continue;
    const above = dependentsOf([fragment]);
    const inlineWithin = (nodes: Iterable<SyntaxNode>): void => {
      for (const one of nodes) if (leadsInto(one, above)) append(spreadsToInline, one, above);
    };
    const reachedBySpread = own.has(node) ? [] : [...above].filter((one) => scope.has(one) && !own.has(one));
    const outside = reachedBySpread.flatMap((one) => liveSpreadsOf(one)).find((spread) => !scope.has(spread));
    if (outside && shared !== "inline") {
      const message = `The ${describe(node)} lies in ${describe(fragment)}, which is shared with ${describe(definitionOf(outside))}.`;
      editor.refuse("shared-fragment", node, message, LEAK_REMEDY);
    }
    const affectedOperations = new Set<SyntaxNode | undefined>();
    for (let holder = node; holder.parent; holder = holder.parent) {
      for (const owner of ownersOf.get(holder) ?? [])
        affectedOperations.add(owner && isOperation(owner) ? owner : undefined);
    }
    if (outside) inlineWithin(own);
    else if (
      !affectedOperations.has(undefined) &&
      !operationsReaching([fragment]).every((one) => affectedOperations.has(one))
    ) {
      inlineWithin(scopeOf(owners as SyntaxNode[], false));
    }
  }
  for (const [spread, goals] of spreadsToInline) {
    forEachNode(inlineSpread(spread, editor), (inner) => {
      const ahead = inner.targets.length > 0 ? goals.filter((goal) => leadsInto(inner, goal)) : [];
      if (ahead.length > 0) spreadsToInline.set(inner, ahead);
    });
  }
  return spreadsToInline.size > 0;
}

function leadsInto({ targets }: SyntaxNode, fragments: ReadonlySet<SyntaxNode>): boolean {
  return targets.some((target) => fragments.has(target));
}
