import { isOperation, type SyntaxNode } from "../document/node.ts";
import { HOLE } from "../document/source-document.ts";

/**
 * The function behind every generated `…Paths` constant. It makes each path when it is asked for, so that a constant
 * costs a bundle one line whatever the size of its operation, and generated code imports nothing at run time.
 */
export function pathsFunction(name: string, typed: boolean): string {
  const type = (annotation: string): string => (typed ? annotation : "");
  return `function ${name}(text${type(": string")}, types${type("?: object")}, type${type("?: string")})${type(": unknown")} {
  const groups${type(": Record<string, string>")} = { $args: "arg", $directives: "direc", $vars: "var", $on: "infrag" };
  return new Proxy({ [Symbol.for("gqlex.path")]: text }, {
    get(own, key) {
      if (key === Symbol.toPrimitive) return () => text;
      if (typeof key === "symbol") return key.description === "gqlex.possibleTypes" ? types : own[key];
      if (key[0] === "$") return groups[key] && ${name}(text, types, groups[key]);
      return ${name}(text + (type ? \`/"\${key}"[type=\${type}]\` : \`/*[key="\${key}"]\`), types);
    },
  });
}`;
}

/** Names are quoted, so that a constant never matches in another letter case. */
export function rootPathOf(definition: SyntaxNode): string {
  const { type, name } = definition;
  if (!isOperation(definition)) return `//"${name}"[type=frag]`;
  return name.includes(HOLE) ? `//${type}` : `//${type}[${name ? `name="${name}"` : "anonymous"}]`;
}
