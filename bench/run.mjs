// npm run bench -- [names…] [--corpus DIR] [--times N]
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { version } from "graphql";
import * as bundlers from "./bundlers.mjs";
import * as cli from "./cli.mjs";
import * as codegen from "./codegen.mjs";
import { loadCorpus } from "./corpus.mjs";
import * as library from "./library.mjs";
import { SCRATCH } from "./measure.mjs";
import * as scale from "./scale.mjs";

const BENCHMARKS = { ...library, ...cli, ...codegen, ...bundlers, ...scale };
const { values, positionals } = parseArgs({
  options: { corpus: { type: "string" }, times: { type: "string" } },
  allowPositionals: true,
});

try {
  const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown)
    throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(", ")}.`);
  const corpus = await loadCorpus(values.corpus);
  console.log(
    `${values.corpus ?? "A seeded corpus on GitHub's schema"}: ${Object.keys(corpus.files).length} files, ${Math.round(corpus.text.length / 1024)} KB`,
  );
  console.log(
    `Node ${process.versions.node}, graphql ${version}, ${cpus().length} cores of ${cpus()[0].model}. Lower ratios are better.\n`,
  );
  for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS))
    await BENCHMARKS[name](corpus, values);
} finally {
  rmSync(SCRATCH, { recursive: true, force: true });
}
