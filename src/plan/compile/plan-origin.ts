import type { GraphQLSchema } from "graphql";
import type { Position } from "../../diagnostics/place.ts";

export type Key = string | number;

/** The place of the value under these keys, of an offset in its text, or of the last key itself. */
export type Locator = (keys: readonly Key[], within?: number | "key") => Position | undefined;

/**
 * The file that a plan was read from. Through it, the root export can locate errors and read the plan's schema without
 * importing `node:fs`.
 */
export interface PlanOrigin {
  readonly name: string;
  /** Where the plan's paths start. */
  readonly folder: string;
  readonly locate: Locator;
  /** Builds the schema from these files or globs. */
  readonly readSchema: (patterns: readonly string[], at: () => Position | undefined) => GraphQLSchema;
}

/** The member of a loaded plan that holds its origin. */
export const ORIGIN: unique symbol = Symbol.for("gqlex.origin");

export function originOfPlan(plan: unknown): PlanOrigin | undefined {
  return (plan as { [ORIGIN]?: PlanOrigin } | undefined)?.[ORIGIN];
}
