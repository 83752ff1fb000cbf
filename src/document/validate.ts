import {
  KnownFragmentNamesRule,
  LoneAnonymousOperationRule,
  NoUndefinedVariablesRule,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
  specifiedRules,
  UniqueOperationNamesRule,
  validate,
  validateSchema,
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  type ValidationContext,
  type ValidationRule,
} from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";
import { toAst } from "./ast.ts";
import { childrenOf, isOperation, type SyntaxNode } from "./node.ts";
import { HOLE } from "./source.ts";
import { closureOf, isOpenEnded } from "./usage.ts";

/** What one of graphql-js's rules found, traced back to the tree. */
export interface Finding {
  readonly rule: ValidationRule;
  readonly error: GraphQLError;
  /** The node that is or holds each of the error's AST nodes. */
  readonly nodes: readonly SyntaxNode[];
}

/** The rules about one operation and its fragments. The others are about a whole request, and a batch is none. */
export function operationRules(): ValidationRule[] {
  const aboutRequests: readonly unknown[] = [
    NoUnusedFragmentsRule,
    UniqueOperationNamesRule,
    LoneAnonymousOperationRule,
    KnownFragmentNamesRule,
  ];
  return specifiedRules.filter((rule) => !aboutRequests.includes(rule));
}

/**
 * Validates definitions with the fragments that they need. They go into as few documents as their fragment names
 * allow, so that a fragment is validated once and not once for each operation.
 */
export function validateDefinitions(
  definitions: Iterable<SyntaxNode>,
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  return batchesOf(definitions).flatMap((batch) => validateTogether(batch, schema, rules));
}

export function validateTogether(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  const [flaw] = validateSchema(schema);
  if (flaw) fail("schema", flaw.message, { remedy: "Correct the schema." });
  const found: { rule: ValidationRule; error: GraphQLError }[] = [];
  const tagged = rules.map((rule): ValidationRule => (context) => {
    const reportError = (error: GraphQLError): void => void found.push({ rule, error });
    return rule(Object.assign(Object.create(context) as ValidationContext, { reportError }));
  });
  const document = { kind: "Document", definitions: definitions.map(toAst<DefinitionNode>) } as DocumentNode;
  validate(schema, document, tagged);
  if (found.length === 0) return [];

  const owners = new Map<object, SyntaxNode>();
  for (const definition of definitions) claim(definition, owners);
  return found
    .map(({ rule, error }) => ({ rule, error, nodes: (error.nodes ?? []).flatMap((ast) => owners.get(ast) ?? []) }))
    .filter((finding) => !isAboutUnseenText(finding));
}

function isAboutUnseenText({ rule, error, nodes }: Finding): boolean {
  if (error.message.includes(HOLE) || nodes.some((node) => node.opaque || node.arguments.some((a) => a.opaque))) {
    return true;
  }
  if (rule === NoUnusedVariablesRule) return isOpenEnded(nodes[0]!.parent!);
  return rule === NoUndefinedVariablesRule && !!nodes.at(-1)?.variables.some(({ opaque }) => opaque);
}

function batchesOf(definitions: Iterable<SyntaxNode>): SyntaxNode[][] {
  const batches: { fragments: Map<string, SyntaxNode>; members: Set<SyntaxNode> }[] = [];
  for (const definition of definitions) {
    if (batches.some(({ members }) => members.has(definition))) continue;
    const closure = closureOf(definition);
    const needed = closure.filter((member) => !isOperation(member));
    let batch = batches.find(({ fragments }) => needed.every((one) => (fragments.get(one.name) ?? one) === one));
    if (!batch) batches.push((batch = { fragments: new Map(), members: new Set() }));
    for (const fragment of needed) batch.fragments.set(fragment.name, fragment);
    for (const member of closure) batch.members.add(member);
  }
  return batches.map(({ members }) => [...members]);
}

/** Children claim their AST nodes first, so each goes to the innermost node that holds it. */
function claim(node: SyntaxNode, owners: Map<object, SyntaxNode>): void {
  const children = childrenOf(node);
  for (const child of children) claim(child, owners);
  const parts: object[] = [toAst(node)];
  for (const part of parts) {
    if (owners.has(part)) continue;
    owners.set(part, node);
    for (const member of Object.values(part).flat()) if ((member as ASTNode | undefined)?.kind) parts.push(member);
  }
}
