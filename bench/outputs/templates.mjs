import { parse, visit } from "graphql";

const OPERATIONS_IN_A_MODULE = 25;

/**
 * The files of a corpus as JS modules, with a gql template for each definition that interpolates the fragments it
 * spreads. A fragment that only one module's operations use stands in that module. Every other has a module of its own,
 * so that imports form no cycle, and every second module of operations imports those through a barrel file.
 */
export function asTemplates(files) {
  const modules = new Map();
  const fragments = new Map();
  for (const [file, text] of Object.entries(files)) {
    let operations = 0;
    for (const node of parse(text).definitions) {
      const spreads = new Set();
      visit(node, { FragmentSpread: ({ name }) => void spreads.add(name.value) });
      const definition = { name: node.name.value, spreads, text: text.slice(node.loc.start, node.loc.end) };
      if (node.operation) {
        const part = Math.floor(operations++ / OPERATIONS_IN_A_MODULE);
        const path = `operations/${file.replace(/\.graphql$/, "").replaceAll(/\W/g, "-")}-${part}.js`;
        modules.set(path, [...(modules.get(path) ?? []), { ...definition, constant: `${definition.name}Document` }]);
      } else fragments.set(definition.name, { ...definition, constant: `${definition.name}Fragment` });
    }
  }

  const spreadByFragments = new Set([...fragments.values()].flatMap(({ spreads }) => [...spreads]));
  const shared = [];
  for (const [name, fragment] of fragments) {
    const users = [...modules.values()].filter((definitions) => definitions.some(({ spreads }) => spreads.has(name)));
    if (users.length === 1 && !spreadByFragments.has(name)) users[0].unshift(fragment);
    else shared.push(fragment);
  }

  function moduleOf(definitions, throughBarrel) {
    const usedBy = ({ spreads }) => [...spreads].flatMap((name) => fragments.get(name) ?? []);
    const imports = [...new Set(definitions.flatMap(usedBy))]
      .filter((fragment) => !definitions.includes(fragment))
      .map(({ constant }) => `import { ${constant} } from "../fragments/${throughBarrel ? "index" : constant}.js";\n`);
    const templates = definitions.map((definition) => {
      const lines = definition.text.replaceAll(/[`\\]|\$\{/g, "\\$&").split("\n");
      lines.push(...usedBy(definition).map(({ constant }) => `\${${constant}}`));
      return `\nexport const ${definition.constant} = gql\`\n  ${lines.join("\n  ")}\n\`;\n`;
    });
    return ['import { gql } from "graphql-tag";\n', ...imports, ...templates].join("");
  }

  return Object.fromEntries([
    ...[...modules].map(([path, definitions], index) => [path, moduleOf(definitions, index % 2 === 0)]),
    ...shared.map((fragment) => [`fragments/${fragment.constant}.js`, moduleOf([fragment], false)]),
    [
      "fragments/index.js",
      shared
        .map(({ constant }, index) => `export ${index % 2 ? "*" : `{ ${constant} }`} from "./${constant}.js";\n`)
        .join(""),
    ],
  ]);
}
