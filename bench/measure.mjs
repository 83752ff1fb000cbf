import { spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

export const ROOT = fileURLToPath(new URL("../", import.meta.url));
export const BIN = join(ROOT, "dist/cli/bin.js");

Object.assign(process.env, { DO_NOT_TRACK: "1", APOLLO_TELEMETRY_DISABLED: "1", npm_config_update_notifier: "false" });

/** Everything below it sees this checkout's packages as installed, and the projects see the checkout as gqlex. */
export const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "gqlex-bench-")));
symlinkSync(join(ROOT, "node_modules"), join(SCRATCH, "node_modules"), "junction");
linkPackage(join(SCRATCH, "projects"), "gqlex", ROOT);

/** The real path of an installed package's folder or file, such as `typescript/bin/tsc`. */
export function installed(path) {
  const found = join(ROOT, "node_modules", path);
  if (!existsSync(found)) throw new Error(`${found} is not installed.`);
  return realpathSync(found);
}

export const tool = (name) => installed(`.bin/${name}`);

export function linkPackage(project, name, folder) {
  const link = join(project, "node_modules", name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(folder, link, "junction");
}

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

export function clearCache(project) {
  rmSync(join(project, "node_modules/.cache/gqlex"), { recursive: true, force: true });
}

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
 *
 * A command is its arguments, and runs without gqlex's cache. As `{ args, prepare }`, it finds the cache as `prepare` leaves it.
 */
export function raceProcesses(cwd, commands, rounds, exitCodes = [0]) {
  const report = join(SCRATCH, "peak");
  const probe = join(SCRATCH, "probe.cjs");
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)));`,
  );
  const results = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, index) => {
      const { args = command, prepare = () => clearCache(cwd) } = command;
      prepare();
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(process.execPath, ["--require", probe, ...args], {
        cwd,
        encoding: "utf8",
        maxBuffer: 2 ** 30,
      });
      if (!exitCodes.includes(status))
        throw new Error(`${args.join(" ")} failed:\n${stdout.slice(0, 2000)}${stderr.slice(0, 2000)}`);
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

/** Prints ours over theirs, and whether that meets the target. A tenth above it does, since that much is noise. */
export function show(label, ours, theirs, unit, most) {
  const ratio = ours / theirs;
  const verdict = most === undefined ? "" : `${ratio <= most * 1.1 ? "meets" : "MISSES"} ${most}`;
  console.log(
    `${label.padEnd(72)} ${round(ratio).padStart(7)}  ${`${round(ours)} / ${round(theirs)} ${unit}`.padEnd(22)} ${verdict}`.trimEnd(),
  );
}

/** Prints a figure that is not a ratio. */
export function showAmount(label, amount, unit, verdict = "") {
  console.log(`${label.padEnd(72)} ${round(amount).padStart(7)}  ${unit.padEnd(22)} ${verdict}`.trimEnd());
}
