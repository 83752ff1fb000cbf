// Emitted modules carry the functions of src/emit/runtime/ as text, so the build embeds each of them, minified.
import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "@babel/parser";
import { minifySync, transformSync } from "rolldown/utils";

const read = (name) =>
  readFileSync(new URL(`../src/emit/runtime/${name}.ts`, import.meta.url), "utf8").replaceAll("\r\n", "\n");

/** Each function of a module, with the short name that the module exports it under. */
function functionsOf(source) {
  const { body } = parse(source, { sourceType: "module", plugins: ["typescript"] }).program;
  const { specifiers } = body.find(({ type }) => type === "ExportNamedDeclaration");
  const shortNames = new Map(specifiers.map(({ local, exported }) => [local.name, exported.name]));
  return body
    .filter(({ type }) => type === "FunctionDeclaration")
    .map(({ id, start, end }) => {
      const renamed = source.slice(start, end).replace(/\$\w+/g, (name) => shortNames.get(name) ?? name);
      return { name: shortNames.get(id.name), minified: minified(renamed) };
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

/** The text of a module's functions and types, with their doc comments. */
function declarationsIn(source) {
  const { body } = parse(source, { sourceType: "module", plugins: ["typescript"] }).program;
  return body.flatMap((node) => {
    const declaration = node.type === "ExportNamedDeclaration" ? node.declaration : node;
    if (!declaration || node.type === "ImportDeclaration") return [];
    const comment = node.leadingComments?.at(-1);
    const text = source.slice(declaration.start, declaration.end);
    return comment?.type === "CommentBlock" ? `/*${comment.value}*/\n${text}` : text;
  });
}

const typed = (...names) => names.flatMap((name) => declarationsIn(read(name))).join("\n");

const lazyDocument = typed("../../document/lazy-document").replace("function lazyDocument", "function $$lazyDocument");
const builders = functionsOf(`${read("ast-builders")}${lazyDocument}`).map(({ name, minified: code }) => [
  name.slice(1),
  code,
]);

const withShortNames = (code) => code.replace(/\$paths\b/g, "$$P").replace(/\$outlinedPaths\b/g, "$$U");

/** Each entry starts with the function that it is named after. Those that follow are private to it. */
const pathFunctions = {
  $P: minified(withShortNames(typed("paths"))),
  $U: minified(withShortNames(typed("outlined-paths", "routes", "outline"))),
};

// Generated names start with `$`. The comments are for those who maintain `pick`.
const originTypes = declarationsIn(read("../../path/origin"))
  .join("\n")
  .replace(/^ *\/\*\*.*\n/gm, "")
  .replace(/\b(Data|Test|Step|Refuse|Call|Read|Origin)\b/g, "$$$1");

writeFileSync(
  new URL("../src/emit/runtime.generated.ts", import.meta.url),
  `// @generated from runtime/ by scripts/embed-runtime.mjs
export const AST_BUILDERS = ${JSON.stringify(Object.fromEntries(builders), null, 2)};
export const PATH_FUNCTIONS: Record<"$P" | "$U", string> = ${JSON.stringify(pathFunctions, null, 2)};
export const TYPED_PATHS: string = ${JSON.stringify(`${typed("paths", "text-path", "routes", "outline")}\n${originTypes}`)};
export const TYPED_OUTLINED_PATHS: string = ${JSON.stringify(typed("outlined-paths"))};
`,
);
