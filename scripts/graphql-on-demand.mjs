// Loading graphql-js's types and rules takes a tenth of a run that has no schema and so uses none of them.
import * as graphql from "graphql";
import * as language from "graphql/language/index.js";

const ID = "\0graphql.cjs";

/** What a run without a schema calls, each from the least of graphql-js that has it. */
const NEAREST = {
  versionInfo: "version",
  parse: "language/parser",
  print: "language/printer",
  stripIgnoredCharacters: "utilities/stripIgnoredCharacters",
};

function moduleOf(name) {
  if (name in NEAREST) return `graphql/${NEAREST[name]}.js`;
  return name in language ? "graphql/language" : "graphql";
}

/** A Rolldown plugin by which an import from graphql is loaded at its first use, and the parser and printer by themselves. */
export function graphqlOnDemand() {
  const code = `function define(name, load) {
  let value;
  Object.defineProperty(exports, name, { enumerable: true, get: () => (value ??= load()[name]) });
}
${Object.keys(graphql)
  .filter((name) => !["default", "__esModule", "module.exports"].includes(name))
  .map((name) => `define("${name}", () => require("${moduleOf(name)}"));`)
  .join("\n")}`;
  return {
    name: "graphql-on-demand",
    resolveId: (id, importer, { kind }) => (id === "graphql" && kind === "import-statement" ? ID : null),
    load: (id) => (id === ID ? code : null),
  };
}
