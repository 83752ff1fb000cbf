// Emitted modules carry the functions of src/emit/runtime/ as text, so the build embeds each of them, minified.
import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "@babel/parser";
import { minifySync, transformSync } from "rolldown/utils";

const read = (name) => readFileSync(new URL(`../src/emit/runtime/${name}.ts`, import.meta.url), "utf8");

/** Each function of a module, with the short name that the module exports it under. */
function functionsOf(source) {
  const { body } = parse(source, { sourceType: "module", plugins: ["typescript"] }).program;
  const { specifiers } = body.find(({ type }) => type === "ExportNamedDeclaration");
  const shortNames = new Map(specifiers.map(({ local, exported }) => [local.name, exported.name]));
  return body
    .filter(({ type }) => type === "FunctionDeclaration")
    .map(({ id, start, end }) => {
      const written = source.slice(start, end);
      const renamed = written.replace(/\$\w+/g, (name) => shortNames.get(name) ?? name);
      return { name: shortNames.get(id.name), written, minified: minified(renamed) };
    });
}

/** One line of JS, in which the function keeps its name. */
function minified(typescript) {
  const stripped = transformSync("runtime.ts", typescript);
  const { code, errors } = minifySync("runtime.js", stripped.code, { compress: false, mangle: { toplevel: false } });
  const [error] = [...stripped.errors, ...errors];
  if (error) throw new Error(error.message);
  return withQuotedStrings(code);
}

/** The minifier writes strings as templates, with their line ends as they are. */
function withQuotedStrings(code) {
  const templates = [];
  JSON.stringify(parse(code), (_, node) => {
    if (node?.type === "TemplateLiteral" && node.expressions.length === 0) templates.unshift(node);
    return node;
  });
  return templates.reduce(
    (text, { start, end, quasis }) => text.slice(0, start) + JSON.stringify(quasis[0].value.cooked) + text.slice(end),
    code,
  );
}

const builders = functionsOf(read("ast-builders")).map(({ name, minified: code }) => [name.slice(1), code]);
const [paths] = functionsOf(read("paths"));

writeFileSync(
  new URL("../src/emit/runtime.generated.ts", import.meta.url),
  `// @generated from runtime/ by scripts/embed-runtime.mjs
export const AST_BUILDERS = ${JSON.stringify(Object.fromEntries(builders), null, 2)};
export const PATHS_FUNCTION: string = ${JSON.stringify(paths.minified)};
export const TYPED_PATHS_FUNCTION: string = ${JSON.stringify(paths.written.replaceAll("\r\n", "\n"))};
`,
);
