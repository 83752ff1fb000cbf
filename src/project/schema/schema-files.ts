import { resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { originOfPlan } from "../../plan/plan.ts";
import { readText, versionOf } from "../files/paths.ts";
import { globFiles } from "../files/glob.ts";
import type { LoadedPlan } from "../config/plan-file.ts";
import { buildSchemaFrom } from "./build-schema.ts";

/** Paths with the folder that they start from, and the place that gives them. */
export interface Pointers {
  readonly folder: string;
  readonly patterns: readonly string[];
  readonly at?: Position | undefined;
}

/** A plan without a schema has that of the first plan that it uses. */
export function schemaOf({ plan, folder, used }: LoadedPlan, target?: string): Pointers | undefined {
  const own =
    target === undefined
      ? plan.schema
      : Object.hasOwn(plan.targets ?? {}, target)
        ? plan.targets![target]!.schema
        : undefined;
  const keys = target === undefined ? ["schema"] : ["targets", target, "schema"];
  if (own) return { folder, patterns: [own].flat(), at: originOfPlan(plan)?.locate(keys) };
  return used.map((other) => schemaOf(other, target)).find(Boolean);
}

export function listSchemaFiles({ folder, patterns, at }: Pointers, watched: Set<string>): string[] {
  const exclusions = patterns.filter((pattern) => pattern.startsWith("!"));
  const files = patterns.flatMap((pattern) => {
    if (pattern.startsWith("!")) return [];
    const found = globFiles(folder, [pattern, ...exclusions], isSchemaName).list();
    if (found.length > 0) return found.toSorted();
    watched.add(resolve(folder, pattern));
    const remedy = /^\w+:\/\//.test(pattern)
      ? "gqlex reads no servers. Save the schema to a file."
      : `Give its path from the ${at ? "plan's" : "working"} folder.`;
    return fail("schema", `Cannot find the schema "${pattern}".`, { at, remedy });
  });
  for (const file of files) watched.add(file);
  return [...new Set(files)];
}

export function isSchemaName(name: string): boolean {
  return /\.(graphqls?|gql|sdl|json)$/i.test(name);
}

/** The last schema stays built across edits of the plan, and for the several outputs of one Code Generator run. */
let lastBuilt: { key: string; schema: GraphQLSchema } | undefined;

export function lazySchema(files: readonly string[], root: string): () => GraphQLSchema {
  let schema: GraphQLSchema | undefined;
  return () => {
    if (schema) return schema;
    const key = files.map((file) => file + versionOf(file)).join();
    if (lastBuilt?.key !== key) lastBuilt = { key, schema: buildSchemaFrom(files.map((file) => readText(file, root))) };
    return (schema = lastBuilt.schema);
  };
}
