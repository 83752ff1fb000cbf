import type { DocumentNode, GraphQLSchema } from "graphql";
import { clientsNamed } from "../clients/table.ts";
import { fail, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import { asPlan, CompiledPlan } from "../plan/compile/compiled-plan.ts";
import type { PlanOrigin } from "../plan/compile/plan-origin.ts";
import { resolvePlan, type NamedSchema } from "../plan/compile/resolve-plan.ts";
import type { Plan, Vars } from "../plan/plan.ts";
import { runPlan } from "../plan/run/run-plan.ts";
import { locatedDocument } from "./document-location.ts";
import { isPayload, programOf, type Input, type InputOptions, type Payload } from "./input.ts";
import { followEdits, payloadValuesOf } from "./payload.ts";

export interface TransformOptions extends InputOptions {
  readonly vars?: Vars | undefined;
  readonly target?: string | undefined;
  /** A step that is not optional must match. */
  readonly strict?: boolean | undefined;
  /** Gets each warning and each note. Errors are thrown. */
  readonly onDiagnostic?: ((diagnostic: Diagnostic) => void) | undefined;
}

type AnyPlan = Plan | CompiledPlan | string;

/**
 * Applies a plan, or the preset of that name, and returns the kind of thing that it got. Text keeps every byte outside
 * the edits. The input is never changed, and comes back as the same object if the plan changes nothing.
 *
 * @example
 * transform("{ me { id } }", "add-typename"); // "{ me { id __typename } }"
 * transform("{ me { id email } }", { steps: [{ path: "//.../email", commands: ["remove"] }] }); // "{ me { id } }"
 */
export function transform(document: string, plan: AnyPlan, options?: TransformOptions): string;
export function transform(document: DocumentNode, plan: AnyPlan, options?: TransformOptions): DocumentNode;
export function transform<P extends Payload>(document: P, plan: AnyPlan, options?: TransformOptions): P;
export function transform(document: Input, plan: AnyPlan, options?: TransformOptions): Input;
export function transform(input: Input, plan: AnyPlan, options: TransformOptions = {}): Input {
  const { vars, target, strict, onDiagnostic } = options;
  const resolved =
    plan instanceof CompiledPlan ? plan.resolve({ vars, target }) : resolvePlan(asPlan(plan), { vars, target });
  const clients = resolved.clients && clientsNamed(resolved.clients);
  const payload = isPayload(input) ? payloadValuesOf(input) : undefined;
  const schema = schemaReaderFor(resolved.schema, target);
  const from = resolved.from && (schema || options.schema) ? fromReaderFor(resolved.from) : undefined;
  const program = programOf(input, options, { schema, from }, { clients, payload });
  const run = runPlan(program, resolved, { strict, quiet: !onDiagnostic });
  throwErrors(run.diagnostics);
  if (onDiagnostic) for (const diagnostic of run.diagnostics) onDiagnostic(diagnostic);

  const tree = program.documents[0]!;
  if (!tree.changed) return input;
  let query = isPayload(input) ? input.query : input;
  if (typeof query === "string") {
    query = run.editedTextOf(tree);
  } else {
    const unsent = new Set([...run.unsent].map(toAst));
    const definitions = toAst<DocumentNode>(tree).definitions.filter((one) => !unsent.has(one));
    query = locatedDocument(definitions, query);
  }
  return isPayload(input) ? followEdits(input, query, tree, run.log) : query;
}

/**
 * The schema of the chosen target. Only a plan from `loadPlan` can read it. For any other, a target's own schema is
 * required, since it describes a different server. Without a target no file is read, so that a deployed program can
 * load a plan whose schema is not deployed.
 */
function schemaReaderFor(
  named: NamedSchema | undefined,
  target: string | undefined,
): (() => GraphQLSchema) | undefined {
  if (target === undefined) return undefined;
  if (named?.origin) return fileReaderFor(named, named.origin);
  if (!named?.ofTarget) return undefined;
  return () =>
    fail("needs-schema", `The target "${target}" has a schema of its own, and transform reads no files.`, {
      remedy: `Pass the content of ${named.patterns.join(", ")} as "schema", or read the plan with loadPlan from "gqlex/project".`,
    });
}

/** With a schema, a migration's paths would silently be typed by that one if the old one were left out. */
function fromReaderFor(named: NamedSchema): () => GraphQLSchema {
  if (named.origin?.readSchema) return fileReaderFor(named, named.origin);
  return () =>
    fail("needs-schema", 'The plan names a schema as "from", and transform reads no files.', {
      at: named.at(),
      remedy: `Pass the content of ${named.patterns.join(", ")} as "from", or read the plan with loadPlan from "gqlex/project".`,
    });
}

function fileReaderFor({ patterns, at }: NamedSchema, origin: PlanOrigin): () => GraphQLSchema {
  let schema: GraphQLSchema | undefined;
  return () => (schema ??= origin.readSchema(patterns, at));
}
