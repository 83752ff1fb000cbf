import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createProject, linkPackage, median, show, showAmount, under } from "./measure.mjs";

const SCRIPT = new URL("rebuild-run.mjs", import.meta.url);
const QUERY = /^query\b[^{]*\{$/m;
const PLAN = { schema: "schema.graphql", documents: "src/**", steps: [{ use: "add-id" }, { use: "add-typename" }] };

/** A build in watch mode after one operation got another field. Each round edits another file. */
export async function rebuild(corpus, { rounds = 15, release }) {
  for (const bundler of ["webpack", "rspack"]) {
    const kinds = ["gqlex", "graphql-tag", ...(release ? ["gqlex-release"] : [])];
    const [ours, theirs, released] = await raceRebuilds(corpus, bundler, kinds, rounds, release);
    const label = `${bundler}, a rebuild after one edit`;
    show(`${label} / with graphql-tag/loader, no plan`, ours.ms, theirs.ms, "ms CPU");
    if (released) show(`${label} / with the release`, ours.ms, released.ms, "ms CPU");
    showAmount(`${bundler}, modules that it builds`, ours.built, `of ${Object.keys(corpus.files).length + 1}`);
  }
}

/** The medians for each kind. Each has a process and a copy of the project, and they take turns. */
async function raceRebuilds(corpus, bundler, kinds, rounds, release) {
  const names = Object.keys(corpus.files);
  const main = names.map((name, index) => `export { default as file${index} } from "./src/${name}";`).join("\n");
  const roots = kinds.map(() => {
    const files = { ...under("src", corpus.files), "schema.graphql": corpus.sdl, "gqlex.json": PLAN, "main.js": main };
    const root = createProject({ ...files, "out/main.cjs": "" });
    if (release) linkPackage(root, "gqlex-release", release);
    return root;
  });
  // Watchers take a file that is this new for changed.
  await setTimeout(2000);
  const watchers = [];
  const answerOf = async (watcher) => (await once(watcher, "message", { signal: AbortSignal.timeout(120_000) }))[0];
  try {
    for (const [index, kind] of kinds.entries()) {
      watchers.push(fork(SCRIPT, [bundler, kind], { cwd: roots[index] }));
      await answerOf(watchers[index]);
    }
    const editable = names.filter((name) => QUERY.test(corpus.files[name]));
    const results = kinds.map(() => []);
    const warmUp = Math.ceil(rounds / 3);
    for (let round = 0; round < warmUp + rounds; round++) {
      const name = editable[(round * 7) % editable.length];
      const alias = `edit${round}x`;
      for (const [index, watcher] of watchers.entries()) {
        await setTimeout(100);
        watcher.send({ path: `src/${name}`, text: corpus.files[name].replace(QUERY, `$& ${alias}: __typename`) });
        const result = await answerOf(watcher);
        assert.equal(result.errors, "");
        assert.ok(readFileSync(join(roots[index], "out/main.cjs"), "utf8").includes(alias));
        if (round >= warmUp) results[index].push(result);
      }
    }
    return results.map((all) => ({
      ms: median(all.map(({ ms }) => ms)),
      built: median(all.map(({ built }) => built)),
    }));
  } finally {
    for (const watcher of watchers) watcher.kill();
  }
}
