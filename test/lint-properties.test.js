import { Project } from "gqlex/project";
import { validate } from "graphql";
import { expect, test } from "vitest";
import { tryFixes } from "../src/lint/fix/try-fixes.ts";
import { lint, shownPathsOf } from "../src/lint/lint.ts";
import { LintedProject } from "../src/lint/linted-project.ts";
import { forAll } from "./support/for-all.js";
import { generatePlan } from "./support/generate.js";
import { TestProject } from "./support/project.js";

// Texts without a file are packages of their own, so the files must exist.
const folder = new TestProject({ "a.graphql": "", "b.graphql": "", "c.graphql": "" });
const everywhere = () => true;

function open(files, plan, schema) {
  const host = { schema: () => schema, documents: Object.keys(files).map((name) => folder.path(name)) };
  const project = new Project({ cwd: folder.root, plan, host });
  for (const [name, text] of Object.entries(files)) project.setText(name, text);
  return project;
}

/** A generated step as a rule. Undefined if it is none that a rule can be. */
function ruleOf(step) {
  const { path, commands, shared, emptied } = step;
  return path && { id: "own", path, message: "No.", fix: commands, shared, emptied, optional: true };
}

function setsOf(project) {
  try {
    return new LintedProject(project).sets;
  } catch (error) {
    if (error.name === "GqlexError") return undefined;
    throw error;
  }
}

test("a file's findings are the same whether it is linted alone or with the others", () => {
  forAll({ floor: 0.95 }, ({ draw, files, schema, notes }) => {
    const rules = ["recommended", "no-one-place-fragments"].map((use) => ({ use }));
    const own = ruleOf(generatePlan(draw).steps[0]);
    notes.push(own);
    const sets = setsOf(open(files, { vars: { maxDepth: 2 }, lint: own ? [...rules, own] : rules }, schema));
    if (!sets) return false;
    const shown = (isShown) => lint(sets, shownPathsOf(sets, isShown)).map(({ findFix: _, ...rest }) => rest);
    const alone = Object.keys(files).flatMap((name) => shown((path) => path === folder.path(name)));
    expect(alone).toEqual(shown(everywhere));
    return alone.length > 0;
  });
});

test("a rule's fixes leave operations valid, alone or together, and together give what its step does", () => {
  forAll({ floor: 0.09 }, ({ draw, files, schema, notes }) => {
    const [step] = generatePlan(draw).steps;
    const rule = ruleOf(step);
    notes.push(rule);
    const sets = rule && setsOf(open(files, { lint: [rule] }, schema));
    const fixes = sets ? lint(sets, shownPathsOf(sets, everywhere), "own").map(({ findFix }) => findFix()) : [];
    if (fixes.length === 0) return false;

    const [together, ...alone] = [fixes, ...fixes.slice(0, 3).map((fix) => [fix])].map((some) =>
      tryFixes(some, sets, everywhere),
    );
    for (const trial of [together, ...alone]) {
      const project = open(files, {}, schema);
      for (const { path, after } of trial.files) project.setText(path, after);
      for (const { document, text } of project.compile().operations)
        expect(validate(schema, document), text).toEqual([]);
    }
    if (together.refusal) return false;
    const byPlan = open(files, { steps: [{ ...step, optional: true }] }, schema).compile();
    expect(together.files).toEqual(byPlan.rewrite());
    return true;
  });
});
