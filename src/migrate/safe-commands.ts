import type { GraphQLSchema } from "graphql";
import { isLocal } from "../clients/local-fields.ts";
import type { SyntaxNode } from "../document/node.ts";
import { declarationIn } from "../document/schema-types.ts";
import type { PlanCommand } from "../plan/plan.ts";
import { adviceFor } from "./replacements.ts";
import { SchemaChange } from "./schema-change.ts";
import { coordinateOf } from "./used-members.ts";

/** The commands that a draft would turn on for this use of a deprecated member. Undefined where it needs a person. */
export function safeCommandsFor(use: SyntaxNode, schema: GraphQLSchema): readonly PlanCommand[] | undefined {
  const member = declarationIn(use, schema);
  const reason = member?.deprecationReason;
  const coordinate = reason && !isLocal(use) && coordinateOf(use, schema);
  if (!coordinate) return undefined;
  const outdated = { member, coordinate, place: coordinate, reason, path: "" };
  const { steps, doubt } = adviceFor(outdated, new SchemaChange(schema, schema));
  return doubt ? undefined : steps[0]?.commands;
}
