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
} from "graphql";
import { definitionOf, forEachNode, isOperation, OPERATION_TYPES, type SyntaxNode } from "../document/node.ts";
import { reachOf, variableUsesOf } from "../document/usage.ts";
import { validateDefinitions, type Finding } from "../document/validate.ts";
import { requireSchema, type Command } from "./command.ts";

const RULES = [
  FieldsOnCorrectTypeRule,
  FragmentsOnCompositeTypesRule,
  KnownArgumentNamesRule,
  KnownDirectivesRule,
  KnownTypeNamesRule,
  PossibleFragmentSpreadsRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  ValuesOfCorrectTypeRule,
  VariablesAreInputTypesRule,
  VariablesInAllowedPositionRule,
];

/**
 * Drops what the schema lacks, in the match and in the fragments that it spreads, and reports each drop. A field that
 * would lose an argument, an input field or a variable goes whole, since a lost filter changes the answer.
 */
export const fit: Command<void> = {
  suits: ["doc", ...OPERATION_TYPES, "frag", "infrag", "fld"],
  apply(matches, editor) {
    if (matches.length === 0) return;
    const schema = requireSchema("fit", matches[0]!, editor);
    const scope = new Set<SyntaxNode>();
    const roots = new Set(matches);
    for (const root of roots) {
      forEachNode(root, (node) => {
        scope.add(node);
        for (const target of node.targets) roots.add(target);
      });
    }
    const definitions = reachOf(...new Set([...scope].filter(({ parent }) => parent).map(definitionOf)));
    const drop = (node: SyntaxNode, reason: string): void => {
      if (node.removed || !scope.has(node)) return;
      editor.reportDrop(node, reason.replace(/ Did you mean.*/, ""));
      editor.remove(node);
    };

    for (const operation of [...definitions].filter(isOperation)) {
      if (schema.getRootType(operation.origin.operation!)) continue;
      for (const selection of operation.selections!) drop(selection, `The schema has no ${operation.type} type.`);
    }
    // Conflicts are judged on what is left, so that a field never goes for one that is gone.
    for (const rules of [RULES, [OverlappingFieldsCanBeMergedRule]]) {
      const live = [...definitions].filter(({ removed }) => !removed);
      for (const finding of validateDefinitions(live, schema, rules)) {
        for (const culprit of culpritsOf(finding)) drop(culprit, finding.error.message);
      }
    }
  },
};

function culpritsOf({ rule, nodes }: Pick<Finding, "rule" | "nodes">): SyntaxNode[] {
  const node = nodes.at(-1);
  if (!node || nodes.some(({ removed }) => removed)) return [];
  if (rule === KnownDirectivesRule) return [node];
  let owner = node;
  while (owner.type === "arg" || owner.type === "direc") owner = owner.parent!;
  if (owner.type !== "var") return [owner];
  const uses = variableUsesOf(owner.parent!).filter(({ name }) => name === owner.name);
  return [...uses.flatMap(({ argument }) => culpritsOf({ rule, nodes: [argument] })), owner];
}
