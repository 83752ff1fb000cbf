import { transform } from "gqlex";
import { expect, test } from "vitest";

const plan = (path, command) => ({ steps: [{ path, commands: [command] }] });

test("names that objects have are ordinary", () => {
  const steps = [...plan("//query/$a", { rename: "${constructor}" }).steps, { use: "normalize" }];
  const payload = {
    query: "query toString($a: ID) { constructor(__proto__: $a) constructor(__proto__: $a) }",
    variables: { a: 1 },
  };
  const { query, variables } = transform(payload, { steps }, { vars: { constructor: "__proto__" } });
  expect([query, Object.entries(variables)]).toEqual([
    "query toString($__proto__: ID) { constructor(__proto__: $__proto__) }",
    [["__proto__", 1]],
  ]);
  for (const wrong of [
    { steps: [{ use: "constructor" }] },
    plan("//query", "toString"),
    plan("//query[constructor]", "sort"),
    plan("//query", { addChild: "${valueOf}" }),
  ]) {
    expect(() => transform("{ a }", wrong)).toThrow(/Unknown/);
  }
});
