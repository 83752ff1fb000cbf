// Turns generated documents into JS modules, cuts a piece out of one, and evaluates the modules.

import { compileFunction } from "node:vm";
import { parse, visit } from "graphql";
import gql, { disableFragmentWarnings, resetCaches } from "graphql-tag";

export const MODULES = ["pieces.js", "m0.js", "m1.js", "m2.js"];

/** Each definition with its text, the fragments that it spreads and its module. A module imports only earlier ones. */
export function definitionsOf(draw, text) {
  const all = parse(text).definitions.toSorted((a, b) => (a.name.value < b.name.value ? -1 : 1));
  let module = 0;
  return all.map((definition) => {
    const spreads = new Set();
    visit(definition, { FragmentSpread: ({ name }) => void spreads.add(name.value) });
    if (module < 2 && draw.chance(35)) module++;
    const { start, end } = definition.loc;
    return {
      name: definition.name.value,
      text: text.slice(start, end).replaceAll("\r", ""),
      spreads: [...spreads],
      module,
    };
  });
}

/** Any node of a definition, any run of siblings, or a list with its brackets. */
export function pieceOf(draw, definition) {
  const ranges = [];
  visit(parse(definition.text).definitions[0], {
    enter(node) {
      ranges.push([node.loc.start, node.loc.end]);
      for (const list of [node.selections, node.arguments, node.variableDefinitions]) {
        if (!list?.length) continue;
        const [first, last] = [draw.below(list.length), draw.below(list.length)].toSorted();
        if (first < last) ranges.push([list[first].loc.start, list[last].loc.end]);
        if (node.selections) continue;
        const { text } = definition;
        ranges.push([text.lastIndexOf("(", list[0].loc.start), text.indexOf(")", list.at(-1).loc.end) + 1]);
      }
    },
  });
  const [start, end] = draw.among([...new Map(ranges.map((range) => [range.join(), range])).values()]);
  return { definition, start, end, text: definition.text.slice(start, end) };
}

/**
 * The modules' texts. The piece stays where it is for the kind "plain". For "constant" it is a constant of its own module
 * or another, and for "unknown" it comes from a global that only `evaluate` has. With `isSum`, it is an operand of `+`.
 */
export function modulesOf(definitions, piece, kind, { isImported, isSum }) {
  const files = Object.fromEntries(MODULES.map((name) => [name, ""]));
  const value = kind === "constant" ? JSON.stringify(piece.text) : "hidden()";
  for (const module of [0, 1, 2]) {
    const own = definitions.filter((one) => one.module === module);
    const imported = definitions.filter(
      (one) => one.module < module && own.some(({ spreads }) => spreads.includes(one.name)),
    );
    const lines = imported.map((one) => `import { ${one.name} } from "./m${one.module}.js";`);
    if (kind !== "plain" && piece.definition.module === module) {
      if (isImported) files["pieces.js"] = `export const PIECE = ${value};\n`;
      lines.push(isImported ? 'import { PIECE } from "./pieces.js";' : `const PIECE = ${value};`);
    }
    for (const one of own) {
      const isCut = kind !== "plain" && one === piece.definition;
      const text = isCut ? `${one.text.slice(0, piece.start)}\${PIECE}${one.text.slice(piece.end)}` : one.text;
      if (isCut && isSum && one.spreads.length === 0) {
        const [before, after] = [one.text.slice(0, piece.start), one.text.slice(piece.end)];
        lines.push(`export const ${one.name} = gql(${JSON.stringify(before)} + PIECE + \`${after}\`);`);
        continue;
      }
      lines.push(`export const ${one.name} = gql\`${text}${one.spreads.map((name) => `\n\${${name}}`).join("")}\`;`);
    }
    files[`m${module}.js`] = `import gql from "graphql-tag";\n${lines.join("\n")}\n`;
  }
  return files;
}

/** Runs the modules with graphql-tag, and returns the exports of all. */
export function evaluate(files, piece) {
  resetCaches();
  disableFragmentWarnings();
  const loaded = new Map();
  const load = (name) => {
    if (loaded.has(name)) return loaded.get(name);
    const exports = {};
    loaded.set(name, exports);
    const code = files[name]
      .replace('import gql from "graphql-tag";', "")
      .replace(
        /^import (\{.*\}) from "\.\/(.*)";/gm,
        (_, names, from) => `const ${names.replaceAll(" as ", ": ")} = load("${from}");`,
      )
      .replace(/^export const (\w+) =/gm, "const $1 = exports.$1 =");
    compileFunction(code, ["gql", "load", "exports", "hidden"])(gql, load, exports, () => piece.text);
    return exports;
  };
  return Object.assign({}, ...MODULES.map(load));
}
