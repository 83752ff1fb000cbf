import { compile } from "gqlex/project";
import { expect, test } from "vitest";
import { TestProject } from "./support/project.js";

/** The fragment lies outside the documents, so only the interpolation can lead to it. */
function isFollowed(barrel, name = "barrel.ts") {
  const { root } = new TestProject({
    "gqlex.yml": "documents: a.ts",
    "a.ts": 'import { F } from "./barrel"; gql`query A { ...F } ${F}`',
    "f.ts": "export const F = gql`fragment F on Query { f }`; export default F;",
    [name]: barrel,
  });
  return compile({ cwd: root }).operations[0].isComplete;
}

test.each([
  'const glob = "src/*";\nexport * from "./f";\n/* the end */',
  'const url = "http://a"; export * from "./f";',
  'const pattern = /\\/*/; export { F } from "./f"; /* */',
  'import { F as G } from "./f"; export { G as F };',
  'import * as all from "./f"; export const F = all.F;',
  'export { default as F } from "./f";',
  'export type { T } from "./types"; export const id = <T,>(a: T) => <b>it\'s</b>; export * from "./f";',
])("an interpolation leads through %j", (barrel) => expect(isFollowed(barrel, "barrel.tsx")).toBe(true));

test.each([
  "const text = 'export * from \"./f\"';",
  '// export * from "./f";',
  'export const F = other(); export * from "./f";',
  'export * from "./f"; if (',
])("and not through %j", (barrel) => expect(isFollowed(barrel)).toBe(false));
