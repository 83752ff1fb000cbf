import fc from "fast-check";
import { GqlexError, parsePath, select } from "gqlex";
import { describe, expect, test } from "vitest";
import * as yaml from "yaml";
import { resolvePlan } from "../src/plan/compile/resolve-plan.ts";
import { readYaml } from "../src/project/config/yaml.ts";
import { scanFile } from "../src/source/scan-file.ts";
import { SCHEMA } from "./support/project.js";

describe("fuzzing gives a result or a diagnostic", () => {
  /** Samples with pieces cut out, repeated, or put in. */
  function fuzz(samples, pieces, work) {
    const mutation = fc.tuple(
      fc.nat(),
      fc.nat(6),
      fc.oneof(fc.constantFrom("", ...pieces), fc.string({ maxLength: 3, unit: "binary" })),
    );
    const outcomes = new Set();
    const property = fc.property(
      fc.constantFrom(...samples),
      fc.array(mutation, { minLength: 1, maxLength: 4 }),
      (sample, mutations) => {
        const mutate = (text, [at, length, piece]) =>
          text.slice(0, at % (text.length + 1)) + piece + text.slice((at % (text.length + 1)) + length);
        try {
          work(mutations.reduce(mutate, sample));
          outcomes.add("result");
        } catch (error) {
          if (!(error instanceof GqlexError)) throw error;
          outcomes.add("diagnostic");
        }
      },
    );
    fc.assert(property, {
      seed: Number(process.env.PROPERTY_SEED ?? 1),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 300) * 7,
    });
    expect(outcomes.size).toBe(2);
  }

  test("in the path parser", () => {
    const samples = [
      '{0:2}//query[name=Q*|"a" !@x(v > "3.9")]/.../User.id(a.b == $c && !(d || e < 1))',
      "/*[type=doc]/F[type=frag]/@skip/$v",
    ];
    fuzz(samples, [..."/[](){}!=|*\"'\\.@$ "], (text) =>
      select('query Q { me { id(a: "1") } }', parsePath(text), { schema: SCHEMA }),
    );
  });

  test("in the plan reader", () => {
    const sample = `vars: &v { a: 3.10 }\nsteps:\n  - use: add-id\n  - path: "//query/\${a}"\n    commands: [remove, { rename: { to: b } }, { alias: null }]\ntargets:\n  t: { vars: *v, steps: [{ path: //a, commands: [{ addChild: "b" }] }] }\n`;
    const pieces = [..."{}[]:,&*!|>-#\"'\n\t", "null", "<<: ", "__proto__", "? ", "---", "*v", "&v "];
    fuzz([sample.replace("${a}", "a"), sample], pieces, (text) =>
      resolvePlan(readYaml({ name: "p.yml", text }, yaml).value),
    );
  });

  test("in the template finder", () => {
    const sample =
      'import { gql as g } from "x";\nexport const A = { f: g`fragment F on T { a ${b} }` };\ng`query ${n}($a: ID ${v}) { a(b: "\\\\u{1F600}${s}") ${d} { } } ${A.f}`;\ngraphql("{ a }", [A]);';
    const pieces = [..."`${}\\\"'()<>/\n", "${x}", "/* GraphQL */", "</script>", "\\u{110000}"];
    fuzz([sample, `<script>${sample}</script>`], pieces, (text) => {
      const { diagnostics } = scanFile({ name: text.startsWith("<") ? "a.vue" : "a.tsx", text });
      if (diagnostics.length > 0) throw new GqlexError(diagnostics);
    });
  });
});
