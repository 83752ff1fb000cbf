// What validation under the new schema finds, beyond the members that are gone.

import {
  KnownTypeNamesRule,
  ProvidedRequiredArgumentsRule,
  isRequiredArgument,
  VariablesInAllowedPositionRule,
  type GraphQLSchema,
} from "graphql";
import { isDeclaration } from "../document/declarations.ts";
import { conditionOf, named, OPERATION_TYPES, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { ownerTypeOf, rootTypeOf, schemaMemberOf, typeOf, type Field } from "../document/schema-types.ts";
import { subjectOf, type Finding } from "../document/validate.ts";
import type { SchemaChange } from "./schema-change.ts";
import type { DraftStep, Topic } from "./topic.ts";

/** Gives each finding to the topic that explains it, and returns new topics for the others, one for each message. */
export function assignFindings(
  findings: readonly Finding[],
  topics: readonly Topic[],
  program: Program,
  change: SchemaChange,
): Topic[] {
  const byUse = new Map(
    topics
      .filter(({ kind }) => kind === "gone" || kind === "retyped")
      .flatMap((topic) => topic.uses.map((use) => [use, topic] as const)),
  );
  const byMessage = new Map<string, Topic & { uses: SyntaxNode[] }>();
  for (const finding of findings) {
    const node = subjectOf(finding);
    const explaining = node && topicExplaining(node, byUse, program.schema!);
    if (explaining) {
      explaining.findings.push(finding);
      continue;
    }
    const title = finding.error.message.replace(/ Did you mean .*/, "");
    const topic = byMessage.get(title) ?? {
      title,
      uses: [],
      findings: [],
      ...adviceFor(finding, node, program, change),
    };
    byMessage.set(title, topic);
    topic.findings.push(finding);
    if (node) topic.uses.push(node);
  }
  return [...byMessage.values()];
}

/** Before graphql 17, validation passes an operation of a kind that the schema does not have. */
export function findRootTopics({ definitions, schema }: Program, findings: readonly Finding[]): Topic[] {
  const found = new Set(findings.map(subjectOf));
  return OPERATION_TYPES.flatMap((type): Topic | [] => {
    const uses = rootTypeOf(type, schema!) ? [] : definitions.filter((one) => one.type === type && !found.has(one));
    const title = `The schema has no ${type} type.`;
    return uses[0] ? { kind: "invalid", title, uses, findings: [], steps: [], doubt: "no server runs these" } : [];
  });
}

/** A member's own topic if the schema lacks it, or that of the field above it if this has another type now. */
function topicExplaining(
  node: SyntaxNode,
  byUse: ReadonlyMap<SyntaxNode, Topic>,
  schema: GraphQLSchema,
): Topic | undefined {
  const own = byUse.get(node);
  if (own?.kind === "gone") return own;
  if (node.type === "arg" || node.type === "var" || schemaMemberOf(node, schema)) return undefined;
  const above = byUse.get(node.parent!);
  return above?.kind === "retyped" ? above : undefined;
}

function adviceFor(
  finding: Finding,
  node: SyntaxNode | undefined,
  program: Program,
  change: SchemaChange,
): Pick<Topic, "kind" | "steps" | "doubt"> {
  const advice = (doubt: string, step?: DraftStep): Pick<Topic, "kind" | "steps" | "doubt"> => ({
    kind: "invalid",
    steps: step ? [step] : [],
    doubt,
  });
  const [schema, from] = [program.schema!, program.from!];
  const old = node && typeOf(node, from);
  const { rule } = finding;
  if (node && isDeclaration(node) && (rule === KnownTypeNamesRule || rule === VariablesInAllowedPositionRule)) {
    const path = `//.../*[type=var ${old ? `returns=${old.name}` : `name=${node.name}`}]`;
    const step = node.type === "var" ? { path, commands: [{ retype: "auto" }] } : undefined;
    return advice("the code that gives the variable's value may have to change too", step);
  }
  if (rule === KnownTypeNamesRule && old) {
    const successor = change.successorOf(old.name);
    const path = `//.../*[type=frag|infrag condition=${conditionOf(node)}]`;
    const step = successor ? { path, commands: [{ retype: successor }] } : undefined;
    return advice("code may compare __typename with the old name", step);
  }
  const field = node?.type === "fld" ? (schemaMemberOf(node, schema) as Field | undefined) : undefined;
  if (rule === ProvidedRequiredArgumentsRule && field) {
    const missing = field.args.find(
      (one) => isRequiredArgument(one) && !named(node!.arguments, one.name) && finding.error.message.includes(one.name),
    );
    const path = `//.../${(ownerTypeOf(node!, from) ?? ownerTypeOf(node!, schema))!.name}.${node!.name}`;
    const step = missing && {
      path: `${path}(!${missing.name})`,
      commands: [{ setArgument: `${missing.name}: $${missing.name}` }],
      optional: true as const,
    };
    return advice("only a person knows its value", step);
  }
  return advice("no command mends this by itself");
}
