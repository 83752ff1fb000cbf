// Runs validation, and turns what it finds into diagnostics.

import { type ValidationRule } from "graphql";
import { validateWithClients } from "../../clients/validate.ts";
import { diagnostic, fail, GqlexError, messageOf, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { blame } from "../../document/blame.ts";
import type { ActiveStep } from "../../document/editor.ts";
import { definitionOf, isOperation, liveSpreadsOf, positionOf, type SyntaxNode } from "../../document/node.ts";
import { type Program } from "../../document/program.ts";
import { reachOf } from "../../document/usage.ts";
import { operationRules, validateRequest, type Finding } from "../../document/validate.ts";

export function findAll(
  definitions: readonly SyntaxNode[],
  program: Program,
  rules: readonly ValidationRule[],
): Finding[] {
  const findings = validateWithClients(definitions, program, operationRules(), program.validationMemo);
  if (rules.length === 0) return findings;
  // A user's rule may be about a whole request, so it sees each operation as a server would.
  const roots = definitions.filter((one) => isOperation(one) || liveSpreadsOf(one).length === 0);
  try {
    return findings.concat(roots.flatMap((root) => validateRequest(root, program.schema!, rules)));
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    return fail("plan", `A rule of the plan failed: ${messageOf(error)}`, { remedy: "Correct the rule." });
  }
}

/** An error, with the step that is to blame. */
export function introduced({ error, nodes }: Finding, brokenOperation?: SyntaxNode): Diagnostic {
  const culprit = nodes.findLast((node) => node.step) ?? nodes.find(blame) ?? nodes[0];
  // An untouched node can turn invalid by an edit in one of its fragments.
  const step =
    culprit && (blame(culprit) ?? [...reachOf(brokenOperation ?? definitionOf(culprit))].map(blame).find(Boolean));
  const preset = (step as ActiveStep | undefined)?.preset;
  const remedy = preset
    ? `The plan made this invalid. Correct an earlier step or the document, or do not use ${preset}.`
    : "The plan made this invalid. Correct the step, or narrow its path.";
  return diagnostic("error", "invalid", error.message, { at: positionOf(culprit), remedy, step });
}

export function toDiagnostic({ error, nodes }: Finding, code: Diagnostic["code"], remedy: string): Diagnostic {
  return diagnostic("warning", code, error.message, { at: positionOf(nodes[0]), remedy });
}
