// Tells the errors that a plan introduced from those that the source had.

import {
  FieldsOnCorrectTypeRule,
  KnownArgumentNamesRule,
  KnownDirectivesRule,
  KnownTypeNamesRule,
  OverlappingFieldsCanBeMergedRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  ValuesOfCorrectTypeRule,
  type ValidationRule,
} from "graphql";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { originOf } from "../../document/ast.ts";
import { writtenAs } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { definitionOf, documentOf, isOperation, positionOf, type SyntaxNode } from "../../document/node.ts";
import { append, type Program } from "../../document/program.ts";
import { dependentsOf, reachOf } from "../../document/usage.ts";
import { definitionsBrokenBy, type Finding } from "../../document/validate.ts";
import { findAll, introduced, toDiagnostic } from "./findings.ts";

/** Rules whose messages name what is wrong, so that a different message at the same node is a different error. */
function rulesComparedByMessage(): ValidationRule[] {
  return [
    FieldsOnCorrectTypeRule,
    KnownArgumentNamesRule,
    KnownDirectivesRule,
    KnownTypeNamesRule,
    ProvidedRequiredArgumentsRule,
    ScalarLeafsRule,
    ValuesOfCorrectTypeRule,
  ];
}

/** An earlier error is a warning with `everything`, and is otherwise left out. */
export function judgeByEarlier(
  findings: readonly Finding[],
  hasEdits: boolean,
  editor: Editor,
  { rules, everything }: { rules: readonly ValidationRule[]; everything: boolean },
): Diagnostic[] {
  const earlier = new Map<object, Finding[]>();
  const before = hasEdits ? findEarlier(findings, editor.program, rules) : [];
  for (const finding of before) {
    for (const ast of finding.error.nodes ?? [finding.rule]) append(earlier, originOf(ast), finding);
  }
  const wereInvalid = new Set(
    [...dependentsOf(before.flatMap(({ nodes }) => nodes.map(definitionOf)))].map(({ origin }) => origin),
  );
  const wasValid = (operation: SyntaxNode): boolean => !wereInvalid.has(writtenAs(operation, editor.log).origin);
  return findings.flatMap((finding) => {
    if (hasEdits && !wasThere(finding, earlier, editor)) return introduced(finding, finding.operation);
    // A new spread can bring a fragment's old error to an operation that was valid.
    const brokenOperation =
      editor.log.newSpreads.size > 0 &&
      finding.rule !== OverlappingFieldsCanBeMergedRule &&
      definitionsBrokenBy(finding).filter(isOperation).find(wasValid);
    if (brokenOperation) return introduced(finding, brokenOperation);
    const [node] = finding.nodes;
    if (finding.rule === ScalarLeafsRule && !node!.selections && editor.log.filledDocuments.has(documentOf(node!))) {
      const remedy = "The plan fills other parts of this skeleton. Fill this one too, or remove it.";
      return diagnostic("error", "emptied", finding.error.message, { at: positionOf(node), remedy });
    }
    return everything
      ? toDiagnostic(finding, "invalid", "Correct it, or check that the schema is current. No step caused it.")
      : [];
  });
}

/** Validates, as they were before the plan, the definitions in which something was found. */
function findEarlier(findings: readonly Finding[], program: Program, rules: readonly ValidationRule[]): Finding[] {
  if (findings.length === 0) return [];
  const holders = findings.flatMap(({ nodes }) => nodes.map(definitionOf));
  const origins = new Set([...dependentsOf(holders)].map(({ origin }) => origin));
  const before = program.beforeEdits();
  // An error in a new definition, or one without nodes, cannot be traced to the source, so all definitions are
  // validated.
  const untraced = holders.some(({ source }) => !source) || findings.some(({ nodes }) => nodes.length === 0);
  const definitions = before.definitions.filter(({ origin }) => untraced || origins.has(origin));
  return findAll([...reachOf(definitions)], before, rules);
}

function wasThere(
  { rule, error, operation }: Finding,
  earlier: ReadonlyMap<object, readonly Finding[]>,
  editor: Editor,
): boolean {
  const origins = error.nodes?.map(originOf) ?? [];
  return (earlier.get(origins[0] ?? rule) ?? []).some(
    (old) =>
      old.rule === rule &&
      (!operation || old.operation?.origin === writtenAs(operation, editor.log).origin) &&
      (old.error.message === error.message || (origins.length > 0 && !rulesComparedByMessage().includes(rule))) &&
      origins.every((origin) => old.error.nodes!.some((ast) => originOf(ast) === origin)),
  );
}
