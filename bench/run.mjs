// npm run bench -- [names…] [--corpus DIR] [--release TARBALL] [--rounds N] [--times N]
// npm run bench -- shapes [--only PATTERN] [--rounds N]
// npm run bench -- outputs --release TARBALL [--corpus DIR] [--only PATTERN] [--all]
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { version } from "graphql";
import { bundlerShapes } from "./bundler-shapes.mjs";
import { bytes } from "./bundlers.mjs";
import { apply, manifest, select } from "./cli.mjs";
import { transform, types } from "./codegen.mjs";
import { check, vite } from "./cold-and-warm.mjs";
import { loadCorpus } from "./corpus.mjs";
import { plans, runtime, synth, validation } from "./library.mjs";
import { eslint, lint } from "./lint.mjs";
import { SCRATCH } from "./measure.mjs";
import { migration } from "./migration.mjs";
import { outputs } from "./outputs/compare.mjs";
import { rebuild } from "./rebuild.mjs";
import { scale } from "./scale.mjs";
import { shapes } from "./shapes.mjs";
import { size } from "./size.mjs";
import { unpack } from "./tarballs.mjs";

const COMMANDS = { check, apply, lint, eslint, migration, manifest, transform, vite, select };
const GROWTH = { scale, shapes, "bundler-shapes": bundlerShapes };
const DEFAULTS = { ...COMMANDS, rebuild, plans, runtime, validation, synth, size, bytes, types, ...GROWTH };
const BENCHMARKS = { ...DEFAULTS, outputs };

function countOf(values, flag) {
  if (values[flag] === undefined) return undefined;
  if (!/^[1-9]\d*$/.test(values[flag])) throw new Error(`--${flag} takes a whole number above 0.`);
  return Number(values[flag]);
}

try {
  const string = { type: "string" };
  const { values, positionals } = parseArgs({
    options: {
      corpus: string,
      release: string,
      rounds: string,
      times: string,
      only: string,
      all: { type: "boolean" },
    },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown)
    throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(", ")}.`);
  const options = {
    rounds: countOf(values, "rounds"),
    times: countOf(values, "times"),
    release: values.release && unpack(values.release),
    only: values.only,
    all: values.all,
  };
  const names = positionals.length > 0 ? positionals : Object.keys(DEFAULTS);
  const corpus = names.every((name) => name === "shapes") ? undefined : await loadCorpus(values.corpus);
  if (corpus)
    console.log(
      `${values.corpus ?? "A seeded corpus on GitHub's schema"}: ${Object.keys(corpus.files).length} files, ${Math.round(corpus.text.length / 1024)} KB`,
    );
  console.log(`Node ${process.versions.node}, graphql ${version}, ${cpus().length} cores of ${cpus()[0].model}.\n`);
  for (const name of names) await BENCHMARKS[name](corpus, options);
} finally {
  rmSync(SCRATCH, { recursive: true, force: true });
}
