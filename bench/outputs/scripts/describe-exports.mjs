import assert from "node:assert/strict";
import { createHash } from "node:crypto";

/**
 * A line of JSON for each document and path that a bundle's modules export. Documents share most of their definitions,
 * so each distinct definition has one line, and a document lists their hashes.
 */
export function describeExports(modules) {
  const lines = [];
  const hashes = new WeakMap();
  const written = new Set();

  function hashOf(definition) {
    if (hashes.has(definition)) return hashes.get(definition);
    const json = JSON.stringify(definition);
    const hash = createHash("sha256").update(json).digest("hex").slice(0, 16);
    if (!written.has(hash)) lines.push(json);
    written.add(hash);
    hashes.set(definition, hash);
    return hash;
  }

  function describeDocument(document) {
    if (!document?.definitions) return document;
    // The default export has the named ones as hidden properties, and graphql-js leaves the source out of a loc's JSON.
    const members = Object.getOwnPropertyNames(document).map((key) => [key, document[key]?.definitions?.map(hashOf)]);
    const { loc, definitions, ...rest } = document;
    return { ...rest, members, definitions: definitions.map(hashOf), loc, body: loc?.source.body };
  }

  for (const [file, module] of Object.entries(modules)) {
    for (const name of Object.keys(module).toSorted()) {
      const value = module[name];
      const described = isPath(value)
        ? describePaths(value, documentFor(module, name)?.definitions?.[0])
        : describeDocument(value);
      lines.push(JSON.stringify([file, name, described]));
    }
  }
  assert.ok(lines.length > 0, "The bundle exports nothing.");
  return `${lines.join("\n")}\n`;
}

const isPath = (value) => value?.[Symbol.toPrimitive] !== undefined;

function documentFor(module, pathsName) {
  const names = [/Paths$/, /FragmentPaths$/].map((suffix) => pathsName.replace(suffix, ""));
  return [`${names[0]}Doc`, ...names].map((name) => module[name]).find(Boolean);
}

/** The text of the path to each node of a definition. A string or a persisted id has no nodes to follow. */
function describePaths(root, definition) {
  const paths = [root, root.id, root.$vars.id];
  const follow = (path, node) => {
    for (const { variable } of node.variableDefinitions ?? []) paths.push(path.$vars[variable.name.value]);
    for (const { name } of node.arguments ?? []) paths.push(path.$args[name.value]);
    for (const { name } of node.directives ?? []) paths.push(path.$directives[name.value]);
    for (const selection of node.selectionSet?.selections ?? []) {
      const { kind, alias, name, typeCondition } = selection;
      const inner =
        kind === "Field" ? path[(alias ?? name).value] : typeCondition && path.$on[typeCondition.name.value];
      if (!inner) continue;
      paths.push(inner);
      follow(inner, selection);
    }
  };
  if (definition) follow(root, definition);
  return { paths: paths.map(String) };
}
