// A draft must run as it is. This turns off the steps that keep the meaning and would still make it fail.

import { errorsAmong } from "../diagnostics/diagnostic.ts";
import { obstacleTo } from "../document/interpolation-guards.ts";
import { definitionOf, describe, homeOf, isOperation, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { dependentsOf } from "../document/usage.ts";
import { definitionsBrokenBy } from "../document/validate.ts";
import { resolvePlan } from "../plan/compile/resolve-plan.ts";
import type { Step } from "../plan/plan.ts";
import { runPlan } from "../plan/run/run-plan.ts";
import type { Topic } from "./topic.ts";

/** `isWritable` is false for a document that `--write` does not change. */
export function keepRunnable(
  given: readonly Topic[],
  program: Program,
  isWritable: (source: SourceDocument) => boolean,
): readonly Topic[] {
  const isOutOfReach = (use: SyntaxNode): boolean => !isWritable(homeOf(use)) || !!obstacleTo(use);
  let topics = withDoubts(given, ({ uses }) =>
    uses.some(isOutOfReach) ? "a use lies in text that the plan cannot write" : undefined,
  );
  for (;;) {
    const on = topics.filter(({ doubt }) => !doubt).length;
    if (on === 0) return topics;
    topics = withDoubts(topics, waitingFor(topics));
    if (topics.filter(({ doubt }) => !doubt).length < on) continue;
    const failures = failuresOf(topics, program);
    if (failures.size === 0) return topics;
    topics = withDoubts(topics, (topic) => failures.get(topic));
  }
}

function withDoubts(topics: readonly Topic[], doubtOf: (topic: Topic) => string | undefined): readonly Topic[] {
  return topics.map((topic) => (topic.doubt ? topic : { ...topic, doubt: doubtOf(topic) }));
}

/** With `from`, a step cannot touch an operation that a topic which is off leaves invalid. */
function waitingFor(topics: readonly Topic[]): (topic: Topic) => string | undefined {
  const invalid = new Set(
    topics.flatMap(({ doubt, findings }) => (doubt ? findings.flatMap(definitionsBrokenBy) : [])),
  );
  return ({ uses }) => {
    const touched = invalid.size > 0 ? [...dependentsOf(uses.map(definitionOf))].filter((one) => invalid.has(one)) : [];
    const blocker = touched.find(isOperation) ?? touched[0];
    return blocker && `the step keeps the meaning, but the plan fails with it while ${describe(blocker)} is invalid`;
  };
}

/** Runs the steps that are on. An error that names no step counts against all. */
function failuresOf(topics: readonly Topic[], program: Program): Map<Topic, string> {
  const on = topics.filter(({ doubt }) => !doubt);
  const plan = resolvePlan({ steps: on.flatMap(({ steps }) => steps) as Step[] });
  const topicOfStep = on.flatMap((topic) => topic.steps.map(() => topic));
  const { diagnostics } = runPlan(program.beforeEdits(), plan, { strict: true, quiet: true });
  return new Map(
    errorsAmong(diagnostics).flatMap(({ step, message }) => {
      const blamed = topicOfStep[plan.steps.findIndex((one) => one !== "tidy" && one.label === step?.label)];
      return (blamed ? [blamed] : on).map((topic) => [topic, `the plan fails with this step: ${message}`] as const);
    }),
  );
}
