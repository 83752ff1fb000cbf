import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildClientSchema,
  buildSchema,
  getNamedType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
  NoUnusedFragmentsRule,
  parse,
  print,
  printSchema,
  specifiedRules,
  validate,
} from "graphql";

/** A corpus is { sdl, schema, files, text, isValid }. A real one is a folder with schema.graphql and operations/. */
export async function loadCorpus(folder) {
  if (!folder) return generate();
  const names = readdirSync(join(folder, "operations"), { recursive: true }).filter((name) =>
    name.endsWith(".graphql"),
  );
  const read = (name) => readFileSync(join(folder, name), "utf8");
  return corpusOf(
    read("schema.graphql"),
    Object.fromEntries(names.toSorted().map((name) => [name, read(join("operations", name))])),
  );
}

const RULES = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);

/** The corpus without its invalid definitions, and without those that are invalid once these are gone. */
export function validPartOf(corpus) {
  if (corpus.isValid) return corpus;
  const documents = Object.entries(corpus.files).map(([name, text]) => [name, parse(text).definitions]);
  const whole = { kind: "Document", definitions: documents.flatMap(([, definitions]) => definitions) };
  const invalid = validate(corpus.schema, whole, RULES, { maxErrors: Infinity }).flatMap(({ nodes }) => nodes);
  const isValid = ({ loc }) =>
    !invalid.some((node) => node.loc.source === loc.source && node.loc.start >= loc.start && node.loc.end <= loc.end);
  const textOf = ({ loc }) => `${loc.source.body.slice(loc.start, loc.end)}\n`;
  const files = documents.map(([name, definitions]) => [name, definitions.filter(isValid).map(textOf).join("\n")]);
  return validPartOf(corpusOf(corpus.sdl, Object.fromEntries(files.filter(([, text]) => text))));
}

function corpusOf(sdl, files) {
  const schema = buildSchema(sdl, { assumeValid: true });
  const text = Object.values(files).join("\n");
  return { sdl, files, schema, text, isValid: validate(schema, parse(text), RULES).length === 0 };
}

/** 432 operations on GitHub's schema, in 100 files, that share fragments by name across 25 more. */
async function generate() {
  const { schema: github } = await import("@octokit/graphql-schema");
  const schema = buildClientSchema(github.json.data ?? github.json);
  let state = 1;
  const below = (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
  const among = (items) => items[below(items.length)];
  const plain = (type) =>
    Object.values(type.getFields()).filter((field) => !field.deprecationReason && !field.args.some(isRequiredArgument));
  const fragments = new Map();

  function selections(type, depth) {
    const leaves = plain(type).filter((field) => isLeafType(getNamedType(field.type)));
    const links = plain(type).filter((field) => isObjectType(getNamedType(field.type)));
    const chosen = [
      ...leaves.filter(({ name }) => name === "id"),
      ...Array.from({ length: 4 }, () => among(leaves) ?? { name: "__typename" }),
    ];
    const inner = new Set(depth > 0 && links.length > 0 ? [among(links), among(links)] : []);
    const nested = [...inner].map(
      (field) => `${field.name} { ${selectionsOrSpread(getNamedType(field.type), depth - 1)} }`,
    );
    return [...new Set(chosen.map(({ name }) => name)), ...nested].join(" ");
  }

  function selectionsOrSpread(type, depth) {
    if (below(2) === 0) return selections(type, depth);
    const name = `${type.name}Part${depth}`;
    if (!fragments.has(name)) fragments.set(name, `fragment ${name} on ${type.name} { ${selections(type, depth)} }`);
    return `...${name}`;
  }

  const roots = (type) =>
    Object.values(type.getFields()).filter(
      (field) => isObjectType(getNamedType(field.type)) && !field.deprecationReason,
    );
  const operations = Array.from({ length: 432 }, (_, index) => {
    const root = index % 2 ? schema.getQueryType() : schema.getMutationType();
    const field = among(roots(root));
    const list = (show) => field.args.filter(isRequiredArgument).map(show).join(", ").replace(/.+/, "($&)");
    const body = `${field.name}${list(({ name }) => `${name}: $${name}`)} { ${selectionsOrSpread(getNamedType(field.type), 2)} }`;
    return `${root.name.toLowerCase()} Operation${index}${list(({ name, type }) => `$${name}: ${type}`)} { ${body} }`;
  });
  const spread = (definitions, stem, count) =>
    Array.from({ length: count }, (_, file) => [
      `${stem}${file}.graphql`,
      `${print(parse(definitions.filter((__, index) => index % count === file).join("\n")))}\n`,
    ]);
  return corpusOf(
    printSchema(schema),
    Object.fromEntries([...spread(operations, "operations", 100), ...spread([...fragments.values()], "fragments", 25)]),
  );
}
