import { readdirSync, readFileSync } from "node:fs";
import { versionInfo } from "graphql";
import { parse, stringify } from "yaml";
import { SCHEMA, TestProject } from "./project.js";

const folder = new URL("../fixtures/", import.meta.url);

export const FIXTURE_FILES = readdirSync(folder).filter((name) => name.endsWith(".yml"));

/** The cases of a file that the installed graphql can run. */
export function casesOf(file) {
  return parse(readFileSync(new URL(file, folder), "utf8")).filter(({ graphql = 16 }) => graphql <= versionInfo.major);
}

export function projectFor({ files, plan }) {
  const planText = typeof plan === "object" ? stringify(plan) : plan;
  return new TestProject({
    ...(planText?.includes("schema.graphql") && { "schema.graphql": SCHEMA }),
    ...(planText && { "gqlex.yml": planText }),
    ...files,
  });
}
