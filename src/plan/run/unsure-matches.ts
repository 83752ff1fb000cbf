import type { Editor } from "../../document/editor.ts";
import { hasStandIn, withoutStandIns } from "../../document/interpolation.ts";
import { conditionOf, describe, type SyntaxNode } from "../../document/node.ts";
import { findMatches } from "../../path/matcher.ts";
import type { CompiledPath } from "../../path/parser.ts";
import type { Predicate } from "../../path/predicate.ts";
import { SCHEMA_KEYS } from "../../path/properties.ts";

/** Warns of the nodes that the path would select if an unknown interpolation gave the right value, name or type. */
export function warnOfUnsureMatches(path: CompiledPath, matches: readonly SyntaxNode[], editor: Editor): void {
  const { program } = editor;
  if (!program.hasInterpolations) return;
  const unsure = program.unknownNodes.filter(
    (node) => !node.removed && path.steps.some(({ name }) => name === withoutStandIns(node.name)),
  );
  if (path.needsSchema || path.steps.some(({ predicates }) => predicates.some(({ mayHold }) => mayHold))) {
    const steps = path.steps.map((step) => ({ ...step, predicates: step.predicates.map(relaxed) }));
    const all = (one: CompiledPath): readonly SyntaxNode[] =>
      findMatches(program, { ...one, range: undefined }, { exact: true }).nodes;
    const sure = new Set(path.range ? all(path) : matches);
    for (const node of all({ ...path, steps })) if (!sure.has(node)) unsure.push(node);
  }
  for (const node of unsure) {
    const message = `Whether the plan matches ${describe(node)} depends on an interpolation, so it is left alone.`;
    editor.warn("uncovered", node, message, "Edit it by hand if it should, or use a constant or a variable there.");
  }
}

function relaxed(predicate: Predicate): Predicate {
  const { key, mayHold: test = predicate.test } = predicate;
  if (!SCHEMA_KEYS.includes(key)) return { ...predicate, test };
  return { ...predicate, test: (node, anyCase, facts) => test(node, anyCase, facts) || hasUnknownType(node) };
}

function hasUnknownType(node: SyntaxNode | undefined): boolean {
  if (!node?.parent) return false;
  const isFragment = node.type === "frag" || node.type === "infrag";
  if (isFragment && conditionOf(node)) return hasStandIn(conditionOf(node));
  return !!node.interpolation || hasUnknownType(node.parent);
}
