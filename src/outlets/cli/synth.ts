import { readdirSync } from "node:fs";
import { fail } from "../../diagnostics/diagnostic.ts";
import { MAX_PAYLOADS } from "../../diagnostics/limits.ts";
import { synthesizeFrom } from "../../library/synth/synthesize.ts";
import type { Invocation } from "./invocation.ts";
import { openProject, shownOperations, write } from "./open-project.ts";
import { count } from "./terminal.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  const { count: wanted = "10", seed, out, mutations, "from-schema": fromSchema } = invocation.flags;
  if (!/^\d+$/.test(wanted) || Number(wanted) > MAX_PAYLOADS) {
    fail("usage", `--count takes a whole number up to ${MAX_PAYLOADS}.`, {
      remedy: "Write --count 100, say. For more than the most, run it again with another seed.",
    });
  }
  const opened = await openProject(invocation);
  const { sets, plan } = opened.project.settings;
  const operations = fromSchema ? [] : shownOperations(opened.project.compile({ strict: false, sketch: true }), opened);
  const schemas = new Set(
    operations.length > 0 ? operations.map(({ home }) => home.schema) : sets.map((set) => set.schema?.()),
  );
  if (schemas.size > 1)
    fail("usage", "The project has more than one schema.", { remedy: "Name the files of one, or give --schema." });
  const [schema] = schemas;
  if (!schema)
    fail("needs-schema", "synth needs a schema.", { remedy: 'Give one as "schema" in the plan, or with --schema.' });

  const models =
    operations.length > 0 || (invocation.operands.length > 0 && !fromSchema)
      ? operations.map(({ node }) => node)
      : undefined;
  const { payloads, coverage, guessedScalars } = synthesizeFrom(models, {
    schema,
    count: Number(wanted),
    seed,
    mutations: !!mutations,
    scalars: plan.scalars,
  });
  if (out) {
    const nameOf = (index: number): string => `${String(index + 1).padStart(Math.max(wanted.length, 4), "0")}.json`;
    await write(
      terminal,
      payloads.map((payload, index) => ({
        path: terminal.resolve(out, nameOf(index)),
        content: `${JSON.stringify(payload, null, 2)}\n`,
      })),
    );
    // JSON cannot hold a "generated" comment to distinguish an earlier run's files from the user's, so none is deleted.
    const others =
      payloads.length &&
      readdirSync(terminal.resolve(out)).filter((name) => /^\d{4,}\.json$/.test(name)).length - payloads.length;
    if (others > 0) terminal.say(`${out} also holds ${count(others, "numbered file")} that this run did not write.`);
  } else terminal.output(payloads.map((payload) => `${JSON.stringify(payload)}\n`).join(""));

  if (guessedScalars.length > 0)
    terminal.say(
      `These scalars got random strings: ${guessedScalars.join(", ")}. Give them values under "scalars" in the plan.`,
    );
  terminal.say(
    `${count(payloads.length, "payload")}, covering ${coverage.covered} of the schema's ${coverage.total} fields (${(coverage.share * 100).toFixed(1)}%).`,
  );
  return 0;
}
