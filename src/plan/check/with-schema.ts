import { NoUnusedVariablesRule, type ValidationRule } from "graphql";
import { diagnostic, distinct, fail, messageAndPlaceOf, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { findDeprecatedUses, type DeprecatedUse } from "../../document/deprecations.ts";
import type { Editor } from "../../document/editor.ts";
import { definitionOf, describe, isOperation, positionOf, type SyntaxNode } from "../../document/node.ts";
import { dependentsOf } from "../../document/usage.ts";
import { definitionsBrokenBy, type Finding } from "../../document/validate.ts";
import { judgeByEarlier } from "./earlier-errors.ts";
import { findAll, introduced, toDiagnostic } from "./findings.ts";

export interface ValidationOptions {
  readonly rules: readonly ValidationRule[];
  /** Also validate what the plan left alone, and warn of earlier errors and deprecated uses. */
  readonly everything: boolean;
  /** Nobody reads the warnings, so the costly ones are left out. */
  readonly quiet?: boolean | undefined;
  readonly validity?: Validity | undefined;
}

export interface Validation {
  readonly diagnostics: readonly Diagnostic[];
  /** The definitions that the plan touched, and that keep an error from before it. */
  readonly stillInvalid: ReadonlySet<SyntaxNode>;
}

/** A cache of the definitions in which an earlier run with the same schema found no error that the plan introduced. */
export interface Validity {
  unknownAmong(definitions: readonly SyntaxNode[]): readonly SyntaxNode[];
  remember(definitions: readonly SyntaxNode[]): void;
}

/**
 * An error that the plan introduced stays an error. One that was there before becomes a warning. In a migration, any
 * error in what the plan touched stays one. `unsent` are the fragments that leave their documents.
 */
export function checkWithSchema(
  editor: Editor,
  unsent: ReadonlySet<SyntaxNode>,
  options: ValidationOptions,
): Validation {
  const { rules, everything, quiet, validity } = options;
  const { program } = editor;
  const nothing = { diagnostics: [], stillInvalid: new Set<SyntaxNode>() };
  if (!program.hasSchema) {
    const needer = rules.length > 0 ? "The plan's rules need" : program.isMigration && 'A plan with "from" needs';
    if (needer) fail("needs-schema", `${needer} a schema.`, { remedy: 'Give one as "schema".' });
    return nothing;
  }
  const edited = program.definitions.filter(({ changed, source }) => changed || !source);
  const touched = dependentsOf(edited);
  const affected = everything || (program.isMigration && !quiet) ? program.definitions : [...touched];
  const definitions = validity?.unknownAmong(affected) ?? affected;
  if (definitions.length === 0) {
    validity?.remember(affected);
    return nothing;
  }

  const findings = findAll(definitions, program, rules).filter(
    ({ rule, nodes }) => rule !== NoUnusedVariablesRule || !editor.log.keptVariables.has(nodes[0]!),
  );
  const diagnostics = program.isMigration
    ? findings.flatMap((finding) => judgeMigrated(finding, touched, unsent))
    : judgeByEarlier(findings, edited.length > 0, editor, options);
  // Errors from before the plan are ignored. If the plan changed spreads, that depends on fragments outside the cache
  // key, so these definitions are not cached.
  const uncacheable = dependentsOf(
    editor.log.newSpreads.size + editor.log.fragmentsThatLostSpreads.size > 0
      ? findings.flatMap(({ nodes }) => nodes.map(definitionOf))
      : [],
  );
  if (diagnostics.length === 0) validity?.remember(affected.filter((one) => !uncacheable.has(one)));
  if (everything)
    for (const use of findDeprecatedUses(definitions, program.schema!)) diagnostics.push(deprecation(use));
  const stillInvalid = new Set(findings.flatMap(definitionsBrokenBy).filter((one) => touched.has(one)));
  return { diagnostics: distinct(diagnostics, messageAndPlaceOf), stillInvalid };
}

function judgeMigrated(
  finding: Finding,
  touched: ReadonlySet<SyntaxNode>,
  unsent: ReadonlySet<SyntaxNode>,
): Diagnostic | [] {
  const broken = definitionsBrokenBy(finding).filter((one) => touched.has(one));
  const owner = broken.find(isOperation) ?? broken[0];
  if (!owner && finding.nodes.length > 0) {
    if (finding.nodes.every((node) => unsent.has(definitionOf(node)))) return [];
    return toDiagnostic(finding, "invalid", "The new schema refuses this, and no step touches it. Add a step for it.");
  }
  const remedy = `The plan touches ${owner ? describe(owner) : "this"}, so all of it must suit the new schema. Add a step for this, or correct one.`;
  return { ...introduced(finding, owner), remedy };
}

function deprecation({ node, message }: DeprecatedUse): Diagnostic {
  const remedy = "Use its replacement. gqlex migrate drafts the steps for that.";
  return diagnostic("warning", "deprecated", message, { at: positionOf(node), remedy });
}
