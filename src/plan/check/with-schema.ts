import {
  FieldsOnCorrectTypeRule,
  KnownArgumentNamesRule,
  KnownDirectivesRule,
  KnownTypeNamesRule,
  NoDeprecatedCustomRule,
  NoUnusedVariablesRule,
  OverlappingFieldsCanBeMergedRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  ValuesOfCorrectTypeRule,
  type ValidationRule,
} from "graphql";
import { validateWithClients } from "../../clients/validate.ts";
import {
  diagnostic,
  distinct,
  fail,
  GqlexError,
  messageAndPlaceOf,
  messageOf,
  type Diagnostic,
} from "../../diagnostics/diagnostic.ts";
import { originOf } from "../../document/ast.ts";
import { blame } from "../../document/blame.ts";
import { writtenAs } from "../../document/edit-log.ts";
import type { ActiveStep, Editor } from "../../document/editor.ts";
import {
  definitionOf,
  describe,
  documentOf,
  isOperation,
  liveSpreadsOf,
  positionOf,
  type SyntaxNode,
} from "../../document/node.ts";
import { append, type Program } from "../../document/program.ts";
import { closureOf, dependentsOf, reachOf } from "../../document/usage.ts";
import {
  definitionsBrokenBy,
  operationRules,
  subjectOf,
  validateDefinitions,
  validateTogether,
  type Finding,
} from "../../document/validate.ts";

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

/**
 * An error that the plan introduced stays an error. One that was there before becomes a warning. In a migration, any
 * error in what the plan touched stays one.
 */
export function checkWithSchema(editor: Editor, options: ValidationOptions): Validation {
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
    ? findings.map((finding) => judgeMigrated(finding, touched))
    : judgeByEarlier(findings, edited.length > 0, editor, options);
  // Errors from before the plan are ignored. If the plan changed spreads, that depends on fragments outside the cache
  // key, so these definitions are not cached.
  const uncacheable = dependentsOf(
    editor.log.newSpreads.size + editor.log.fragmentsThatLostSpreads.size > 0
      ? findings.flatMap(({ nodes }) => nodes.map(definitionOf))
      : [],
  );
  if (diagnostics.length === 0) validity?.remember(affected.filter((one) => !uncacheable.has(one)));
  if (everything) {
    for (const finding of validateDefinitions(definitions, program.schema!, [NoDeprecatedCustomRule]))
      diagnostics.push(deprecation(finding));
  }
  const stillInvalid = new Set(findings.flatMap(definitionsBrokenBy).filter((one) => touched.has(one)));
  return { diagnostics: distinct(diagnostics, messageAndPlaceOf), stillInvalid };
}

function judgeMigrated(finding: Finding, touched: ReadonlySet<SyntaxNode>): Diagnostic {
  const broken = definitionsBrokenBy(finding).filter((one) => touched.has(one));
  const owner = broken.find(isOperation) ?? broken[0];
  if (!owner && finding.nodes.length > 0)
    return toDiagnostic(finding, "invalid", "The new schema refuses this, and no step touches it. Add a step for it.");
  const remedy = `The plan touches ${owner ? describe(owner) : "this"}, so all of it must suit the new schema. Add a step for this, or correct one.`;
  return { ...introduced(finding, owner), remedy };
}

function judgeByEarlier(
  findings: readonly Finding[],
  hasEdits: boolean,
  editor: Editor,
  { rules, everything }: ValidationOptions,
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

function findAll(definitions: readonly SyntaxNode[], program: Program, rules: readonly ValidationRule[]): Finding[] {
  const findings = validateWithClients(definitions, program, operationRules());
  if (rules.length === 0) return findings;
  // A user's rule may be about a whole request, so it sees each operation as a server would.
  const roots = definitions.filter((one) => isOperation(one) || liveSpreadsOf(one).length === 0);
  try {
    return findings.concat(roots.flatMap((root) => validateTogether(closureOf(root), program.schema!, rules)));
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    return fail("plan", `A rule of the plan failed: ${messageOf(error)}`, { remedy: "Correct the rule." });
  }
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
  return findAll([...reachOf(...definitions)], before, rules);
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

function introduced({ error, nodes }: Finding, brokenOperation?: SyntaxNode): Diagnostic {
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

function deprecation(finding: Finding): Diagnostic {
  const remedy = "Use its replacement. gqlex migrate drafts the steps for that.";
  return diagnostic("warning", "deprecated", finding.error.message, { at: positionOf(subjectOf(finding)), remedy });
}

function toDiagnostic({ error, nodes }: Finding, code: Diagnostic["code"], remedy: string): Diagnostic {
  return diagnostic("warning", code, error.message, { at: positionOf(nodes[0]), remedy });
}
