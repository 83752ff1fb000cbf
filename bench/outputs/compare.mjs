import { availableParallelism } from "node:os";
import { join } from "node:path";
import { validPartOf } from "../corpus.mjs";
import { SCRATCH } from "../measure.mjs";
import { packCheckout, unpack } from "../tarballs.mjs";
import { differencesOf } from "./differences.mjs";
import { OUTLETS } from "./outlets.mjs";
import { FORMS, PLANS, projectsOf } from "./projects.mjs";
import { runOutlet } from "./run-outlet.mjs";

/** Runs each outlet with the release and with this checkout, and fails unless both work and give the same bytes. */
export async function outputs(corpus, { release, only = "", all }) {
  if (!release) throw new Error("outputs needs --release TARBALL.");
  const cases = casesOf(all).filter(({ label }) => new RegExp(only).test(label));
  if (cases.length === 0) throw new Error(`--only ${only} matches no outlet. Try cli, library, codegen or bundler.`);
  const packages = { release, checkout: unpack(packCheckout()) };
  const projectFor = projectsOf(corpus);
  const validProjectFor = corpus.isValid ? projectFor : projectsOf(validPartOf(corpus));

  let failures = 0;
  const queue = cases.values();
  const lanes = Array.from({ length: Math.min(availableParallelism(), 4) }, async (_, lane) => {
    for (const { label, outlet, form, plan } of queue) {
      const cwd = join(SCRATCH, `lane-${lane}/project`);
      const project = (outlet.validOnly ? validProjectFor : projectFor)(form, plan);
      const { verdict, summary, details } = await compare(outlet, project, packages, cwd);
      if (verdict !== "same") failures++;
      console.log([`${verdict.padEnd(7)} ${label.padEnd(66)} ${summary}`.trimEnd(), ...details].join("\n          "));
    }
  });
  await Promise.all(lanes);
  console.log(`\n${cases.length - failures} of ${cases.length} runs gave the same bytes as the release.`);
  if (failures > 0) process.exitCode = 1;
}

/** With `all`, each outlet on each of its forms with each of its plans. Otherwise the forms and the plans take turns. */
function casesOf(all) {
  return OUTLETS.filter(({ onlyWithAll }) => all || !onlyWithAll).flatMap((outlet, turn) => {
    const { name, forms = FORMS, plans = PLANS, bothForms } = outlet;
    return (all || bothForms ? forms : [forms[turn % forms.length]]).flatMap((form, offset) => {
      // Shifted in each round, so that a plan does not always meet the same form.
      const planTurn = turn + Math.floor(turn / PLANS.length) + 2 * offset;
      const chosen = all ? plans : [plans[planTurn % plans.length]];
      return chosen.map((plan) => ({ label: `${name} (${form}, ${plan})`, outlet, form, plan }));
    });
  });
}

async function compare(outlet, project, packages, cwd) {
  const results = {};
  for (const [side, gqlex] of Object.entries(packages)) {
    results[side] = await runOutlet(outlet, project, gqlex, cwd);
    const details = faultsOf(outlet, results[side]);
    if (details.length > 0) return { verdict: "FAILED", summary: `with the ${side}`, details };
  }
  const details = differencesOf(results.release, results.checkout);
  const sizes = [...results.checkout.values()].map(({ length }) => length);
  const kilobytes = Math.ceil(sizes.reduce((sum, size) => sum + size) / 1024);
  const summary = `${sizes.length} outputs, ${kilobytes} KB${outlet.note ? `; ${outlet.note}` : ""}`;
  return { verdict: details.length > 0 ? "DIFFERS" : "same", summary, details };
}

/** Two runs that fail alike, or that give nothing, are equal and prove nothing. */
function faultsOf({ status = 0, gives }, result) {
  const code = String(result.get("exit code"));
  if (code !== String(status)) {
    const said = `${result.get("stderr")}`.trim() || `${result.get("stdout")}`.trim();
    return [`The exit code is ${code}, not ${status}.`, ...said.slice(0, 1500).split("\n")];
  }
  return gives
    .filter((pattern) => ![...result].some(([name, bytes]) => pattern.test(name) && /\w/.test(bytes.toString())))
    .map((pattern) => `No output that matches ${pattern} has any content.`);
}
