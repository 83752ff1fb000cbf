import fc from "fast-check";
import { buildSchema, NoUnusedFragmentsRule, parse, specifiedRules, validate } from "graphql";
import { expect } from "vitest";
import { choices, generateFiles, generateSchema } from "./generate.js";

export const RUNS = Number(process.env.PROPERTY_RUNS ?? 300);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const RULES = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);

/**
 * Checks a property on valid generated projects. The property returns true for a case that put it to the test, and false
 * for one that gqlex refused or left unchanged. `floor` is the least share of the first kind. Keep it just under the share
 * that several seeds give, so that a change which makes gqlex refuse more cannot pass.
 */
export function forAll({ runs = RUNS, floor }, property) {
  let useful = 0;
  const check = (first) => {
    const draw = first.again();
    const generated = generateSchema(draw);
    const files = generateFiles(draw, generated);
    const schema = buildSchema(generated.sdl);
    const text = Object.values(files).join("");
    fc.pre(validate(schema, parse(text), RULES).length === 0);
    const notes = [];
    try {
      useful += Number(property({ draw, files, schema, text, generated, notes }));
    } catch (error) {
      error.message += `\n${JSON.stringify(notes)}\n${text}`;
      throw error;
    }
  };
  fc.assert(fc.property(choices, check), { numRuns: runs, seed: SEED, endOnFailure: true, includeErrorInReport: true });
  expect(useful / runs, "The share of useful cases").toBeGreaterThanOrEqual(floor);
}
