import { dirname, join } from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import { MAX_MODULE_SECONDS } from "../../diagnostics/limits.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import type { FileSystem } from "../files/file-system.ts";
import { load } from "../load-dependency.ts";
import type { Answer, Request } from "./protocol.ts";

export interface ModuleJob extends Omit<Request, "overlays"> {
  /** The working folder that the module expects. */
  readonly cwd: string;
  /** The folder that messages name files from. */
  readonly root: string;
  readonly remedy: string;
}

/**
 * Runs another tool's configuration or a schema module in a process of its own, and returns its export as plain data.
 * Such a module may await, print, change the environment, start a server or end its process, and none of that reaches
 * gqlex or the bundler around it. The project's files that it loads are recorded in `fileSystem`.
 */
export function runModule({ cwd, root, remedy, ...job }: ModuleJob, fileSystem: FileSystem): Required<Answer> {
  const file = fileSystem.readText(job.path, root);
  const overlays = Object.fromEntries(fileSystem.overlaidPaths.map((path) => [path, fileSystem.peekText(path)!]));
  const { spawnSync } = load("node:child_process") as typeof import("node:child_process");
  const child = join(dirname(load.resolve("gqlex/package.json")), "dist/project/module-process.js");
  const { output, status, error } = spawnSync(process.execPath, [child], {
    cwd,
    input: JSON.stringify({ ...job, overlays } satisfies Request),
    stdio: ["pipe", "ignore", "ignore", "pipe"],
    encoding: "utf8",
    timeout: MAX_MODULE_SECONDS * 1000,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  });
  const answer = output?.[3] && !error ? (JSON.parse(output[3]) as Answer) : undefined;
  for (const path of answer?.files ?? []) fileSystem.dependOn(path);
  if (answer && !answer.failure) return answer as Required<Answer>;

  const isLate = (error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT";
  const reason =
    answer?.failure?.message ??
    (isLate
      ? `It did not finish in ${MAX_MODULE_SECONDS} seconds.`
      : (error?.message ?? `Its process ended with ${status}.`));
  return fail(job.wanted === "schema" ? "schema" : "setup", `Running ${file.name} failed: ${reason}`, {
    at: { file, offset: startOfLine(file, answer?.failure?.line ?? 1) },
    remedy,
  });
}

function startOfLine({ text }: SourceFile, line: number): number {
  const before = text.split("\n", line - 1);
  return Math.min(text.length, before.join("").length + before.length);
}
