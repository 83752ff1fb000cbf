import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Build } from "./esbuild-plugins.ts";
import type { Session } from "./session.ts";

export interface Watched {
  readonly watchFiles: readonly string[];
  readonly watchDirs: readonly string[];
}

/**
 * Refreshes the session for each build. Returns what a module must report for watching, if no module of the build has.
 *
 * esbuild takes a file's state when it is reported, so it would miss a save after gqlex has read the file. A plugin
 * cannot start a build, so esbuild also watches a missing file, which is made if a build ends with such a change.
 */
export function watchProject(build: Build, session: Session): () => Watched | undefined {
  const signal = join(tmpdir(), `gqlex-${randomUUID()}`);
  const clear = (): void => rmSync(signal, { force: true });
  /** The generation whose files a module of this build has reported. */
  let reportedAt = -1;
  build.onStart(() => {
    clear();
    reportedAt = -1;
    session.refresh();
  });
  build.onEnd(async () => {
    if (reportedAt < 0) return;
    const { generation } = session;
    session.refresh();
    // Without a folder to write in, the change waits for the next save.
    if (session.generation !== generation) await writeFile(signal, "", { flag: "wx" }).catch(() => undefined);
  });
  // esbuild has this hook since 0.17.
  build.onDispose?.(clear);

  return () => {
    if (reportedAt === session.generation) return undefined;
    reportedAt = session.generation;
    const { files, consulted, missing, folders } = session.project.watched;
    return {
      watchFiles: [...files, ...consulted, ...missing, signal],
      watchDirs: [...new Set([...folders, ...files.map((one) => dirname(one))])],
    };
  };
}
