import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

export const ROOT = fileURLToPath(new URL("../", import.meta.url));
export const BIN = join(ROOT, "dist/cli/bin.js");
export const tool = (name) => join(ROOT, "node_modules/.bin", name);

/** Projects in it see gqlex and its dev dependencies as installed. */
export const SCRATCH = mkdtempSync(join(tmpdir(), "gqlex-bench-"));
symlinkSync(join(ROOT, "node_modules"), join(SCRATCH, "node_modules"), "junction");
mkdirSync(join(SCRATCH, "projects/node_modules"), { recursive: true });
symlinkSync(ROOT, join(SCRATCH, "projects/node_modules/gqlex"), "junction");

export function createProject(files) {
  const root = mkdtempSync(join(SCRATCH, "projects/p-"));
  writeAll(root, { "package.json": { type: "module" }, ...files });
  return root;
}

export function writeAll(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The median milliseconds of each function. They run in turns, after a third as many rounds to warm up. */
export function race(contenders, rounds) {
  const times = contenders.map(() => []);
  for (let round = -Math.ceil(rounds / 3); round < rounds; round++) {
    contenders.forEach((work, index) => {
      const start = performance.now();
      work();
      if (round >= 0) times[index].push(performance.now() - start);
    });
  }
  return times.map(median);
}

/**
 * As `race`, for contenders that each run in a worker with a heap of its own. V8 chooses where to allocate by what has
 * survived so far, so in one heap, a schema or one contender's garbage makes `parse` four times slower for all.
 */
export async function raceApart(script, contenders, rounds, calls) {
  const workers = contenders.map((workerData) => new Worker(script, { workerData }));
  const times = workers.map(() => []);
  for (let round = -Math.ceil(rounds / 3); round < rounds; round++) {
    for (const [index, worker] of workers.entries()) {
      worker.postMessage(calls);
      const [ms] = await once(worker, "message");
      if (round >= 0) times[index].push(ms);
    }
  }
  await Promise.all(workers.map((worker) => worker.terminate()));
  return times.map(median);
}

/**
 * The median wall time, the mean peak memory and the output of each Node command, run in turns. Peaks fall into two groups
 * by the timing of one garbage collection, and a median would jump between them.
 */
export function raceProcesses(cwd, commands, rounds = 5) {
  const report = join(SCRATCH, "peak");
  const probe = join(SCRATCH, "probe.cjs");
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)));`,
  );
  const results = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((args, index) => {
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(process.execPath, ["--require", probe, ...args], {
        cwd,
        encoding: "utf8",
        maxBuffer: 2 ** 30,
      });
      if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stdout.slice(0, 2000)}${stderr.slice(0, 2000)}`);
      results[index].push({ ms: performance.now() - start, mb: Number(readFileSync(report, "utf8")) / 1024, stdout });
    });
  }
  return results.map((runs) => ({
    ms: median(runs.map(({ ms }) => ms)),
    mb: runs.reduce((sum, { mb }) => sum + mb, 0) / runs.length,
    outputs: runs.map(({ stdout }) => stdout),
  }));
}

const round = (number) => String(Number(number.toPrecision(3)));

/** Prints ours over theirs, and whether that is within the target. */
export function show(label, ours, theirs, unit, most) {
  const ratio = ours / theirs;
  const verdict = most === undefined ? "" : `${ratio <= most ? "within" : "MISSES"} ${most}`;
  console.log(
    `${label.padEnd(66)} ${round(ratio).padStart(7)}  ${`${round(ours)} / ${round(theirs)} ${unit}`.padEnd(22)} ${verdict}`.trimEnd(),
  );
}
