// Any piece of a valid document becomes a constant or an unknown interpolation, and a plan runs. The subject is the
// evaluated module, as written and as bundled. graphql-js's validate and execute are the oracle.

import { GqlexError } from "gqlex";
import { Project } from "gqlex/project";
import { validate } from "graphql";
import { expect, test } from "vitest";
import { applyChanges } from "../src/document/text/change.ts";
import { behaviourOf } from "./support/behaviour.js";
import { forAll, RUNS } from "./support/for-all.js";
import { generatePlan } from "./support/generate.js";
import { definitionsOf, evaluate, MODULES, modulesOf, pieceOf } from "./support/modules.js";
import { TestProject } from "./support/project.js";

const folder = new TestProject(Object.fromEntries(MODULES.map((name) => [name, ""])));

const PRESETS = ["normalize", "inline-fragments", "fit-schema"];

/** The modules after the plan for each purpose, with the codes of the warnings. Nothing if gqlex refuses. */
function apply(files, plan, schema) {
  const documents = MODULES.map((name) => folder.path(name));
  const project = new Project({ cwd: folder.root, plan, host: { schema: () => schema, documents } });
  for (const [name, text] of Object.entries(files)) project.setText(name, text);
  try {
    const compilation = project.compile({ strict: false });
    const rewritten = compilation.rewrite(undefined, true);
    const textsBy = (textOf) =>
      Object.fromEntries(MODULES.map((name) => [name, textOf(folder.path(name), files[name])]));
    return {
      written: textsBy((path, text) => rewritten.find((file) => file.path === path)?.after ?? text),
      bundled: textsBy((path, text) =>
        applyChanges(
          text,
          compilation.documentsIn(path).flatMap((one) => one.textEdits("send")),
        ),
      ),
      warnings: [...compilation.diagnostics, ...compilation.warningsIfWritten]
        .filter(({ severity }) => severity === "warning")
        .map(({ code }) => code),
      matches: compilation.steps.map(({ matches }) => matches).join(),
      texts: compilation.definitions
        .map(({ text }) => text)
        .toSorted()
        .join(),
    };
  } catch (error) {
    if (error instanceof GqlexError) return undefined;
    throw error;
  }
}

const isQuiet = (result) => result?.warnings.length === 0;

/** What each operation of the modules does. All must be valid, as a server would get them. */
function behavioursOf(files, piece, { schema, generated }) {
  const operations = Object.entries(evaluate(files, piece)).filter(([name]) => name.startsWith("O"));
  return operations.map(([name, document]) => {
    expect(validate(schema, document), Object.values(files).join("\n")).toEqual([]);
    return [name, behaviourOf(schema, generated, document)];
  });
}

test("beside an interpolation, a result is right, refused or warned of", { timeout: RUNS * 600 }, () => {
  const count = { all: 0, unknown: 0, constant: 0, editsConstant: 0 };
  forAll({ runs: Math.ceil(RUNS * 0.6), floor: 0.65 }, (given) => {
    const { draw, text, schema, notes } = given;
    const definitions = definitionsOf(draw, text);
    const piece = pieceOf(draw, draw.among(definitions));
    const keepsMeaning = draw.chance(40);
    const plan = keepsMeaning ? { steps: [{ use: draw.among(PRESETS) }] } : generatePlan(draw);
    const style = { isImported: draw.chance(50), isSum: draw.chance(30) };
    const filesWith = (kind) => modulesOf(definitions, piece, kind, style);
    notes.push(plan, piece.text);

    // A plan that fails on the whole text tells nothing about interpolations.
    const plain = apply(filesWith("plain"), plan, schema);
    if (!isQuiet(plain)) return false;
    const expected = behavioursOf(keepsMeaning ? filesWith("plain") : plain.written, piece, given);
    const check = (result, isComparable) => {
      for (const files of [result.written, result.bundled]) {
        const behaviours = behavioursOf(files, piece, given);
        if (isComparable) expect(behaviours, Object.values(files).join("\n")).toEqual(expected);
      }
    };
    const [constant, unknown] = ["constant", "unknown"].map((kind) => apply(filesWith(kind), plan, schema));
    // A range counts only the matches that gqlex sees, and a constant of a whole definition where that is declared.
    const hasRange = plan.steps.some(({ path = "//" }) => !path.startsWith("//"));
    if (isQuiet(constant)) check(constant, !hasRange || piece.text !== piece.definition.text);
    // No plan can edit unknown text. Where this one has matches there or by way of it, the result must still be valid.
    if (isQuiet(unknown))
      check(unknown, keepsMeaning || (!hasRange && isQuiet(constant) && unknown.matches === plain.matches));

    count.all++;
    count.unknown += Number(isQuiet(unknown));
    count.constant += Number(isQuiet(constant));
    count.editsConstant += Number(!!constant?.warnings.includes("uncovered") && constant.texts !== plain.texts);
    return true;
  });
  if (process.env.PROPERTY_RUNS) console.log(count);
  expect(count.unknown / count.all, "Right with no warning, with an unknown piece").toBeGreaterThanOrEqual(2 / 3);
  expect(count.constant / count.all, "Right with no warning, with a constant").toBeGreaterThanOrEqual(0.88);
  // A plan that would edit the constant itself must be warned of.
  expect(count.constant / (count.all - count.editsConstant), "The same, of the others").toBeGreaterThanOrEqual(0.95);
});
