import { validateWithClients } from "../clients/validate.ts";
import { isOperation, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { definitionsBrokenBy, operationRules } from "../document/validate.ts";
import { assignFindings, findRootTopics } from "./error-topics.ts";
import { findMemberTopics } from "./member-topics.ts";
import { SchemaChange } from "./schema-change.ts";
import { keepRunnable } from "./runnable.ts";
import type { Topic } from "./topic.ts";
import { findVariableTopics } from "./variable-topics.ts";

export interface Draft {
  /** In the order in which their steps must run. */
  readonly topics: readonly Topic[];
  /** With `from`: the operations that are invalid under the new schema, before any step. */
  readonly broken: readonly SyntaxNode[];
}

/** Finds what a program uses that is deprecated or, with `from`, broken, and the steps for it. It edits nothing. */
export function draftMigration(program: Program, isWritable: (source: SourceDocument) => boolean): Draft {
  const { definitions, isMigration } = program;
  const change = new SchemaChange(program.from ?? program.schema!, program.schema!);
  const members = findMemberTopics(program, change);
  const findings = isMigration ? validateWithClients(definitions, program, operationRules()) : [];
  const topics = [
    ...members,
    ...assignFindings(findings, members, program, change),
    ...(isMigration ? findRootTopics(program, findings) : []),
    ...findVariableTopics(program, change),
  ];
  const broken = new Set(findings.flatMap(definitionsBrokenBy));
  return {
    topics: keepRunnable(topics, program, isWritable),
    broken: definitions.filter((one) => isOperation(one) && broken.has(one)),
  };
}
