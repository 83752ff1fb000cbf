import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fail, GqlexError, messageOf } from "../../diagnostics/diagnostic.ts";
import { statOf } from "./file-system.ts";
import { realPath, relativeName } from "./paths.ts";

export interface Output {
  readonly path: string;
  readonly content: Buffer | string;
  /** The bytes from which the content was made. A file that no longer has them is not overwritten. */
  readonly expected?: Buffer;
}

export interface WriteOptions {
  /** The folder that messages name files from. */
  readonly root: string;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((done: number) => void) | undefined;
}

/**
 * Writes all contents to temporary files first, and then renames each into place. So a failure or an interrupt never
 * leaves a file half written, and usually changes none. Modes and symbolic links stay, and a file that has its content
 * already is not touched. Returns the paths that were written.
 */
export async function writeFiles(
  outputs: readonly Output[],
  { root, signal, onProgress }: WriteOptions,
): Promise<string[]> {
  const staged = new Map<string, { temporary: string; output: Output }>();
  const written: string[] = [];
  let current = "";
  const pause = async (path: string): Promise<void> => {
    current = path;
    await setImmediate();
    signal?.throwIfAborted();
  };
  try {
    for (const [index, output] of outputs.entries()) {
      const path = realPath(output.path);
      await pause(path);
      const old = statOf(path) && readFileSync(path);
      checkUnchanged(old, output);
      if (old?.equals(Buffer.from(output.content))) continue;
      const temporary = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}-${index}.gqlex`);
      staged.set(path, { temporary, output });
      stage(path, temporary, output.content);
      onProgress?.(index + 1);
    }
    for (const [path, { temporary, output }] of staged) {
      await pause(path);
      if (output.expected) checkUnchanged(statOf(path) && readFileSync(path), output);
      renameSync(temporary, path);
      staged.delete(path);
      written.push(path);
    }
    return written;
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    const what = signal?.aborted ? "Interrupted." : `Cannot write ${relativeName(root, current)}: ${messageOf(error)}`;
    const state =
      written.length > 0
        ? `These files were written: ${written.map((path) => relativeName(root, path)).join(", ")}. The others are as they were.`
        : "No file was written.";
    return fail("file", what, { remedy: state });
  } finally {
    for (const { temporary } of staged.values()) if (statOf(temporary)) rmSync(temporary, { force: true });
  }
}

function checkUnchanged(bytes: Buffer | undefined, { expected }: Output): void {
  if (expected && !bytes?.equals(expected)) throw new Error("it changed while gqlex ran. Run the command again.");
}

function stage(path: string, temporary: string, content: Buffer | string): void {
  const old = statOf(path);
  if (old) accessSync(path, constants.W_OK);
  else mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, content, { flag: "wx" });
  if (!old) return;
  if (process.getuid?.() === 0) chownSync(temporary, old.uid, old.gid);
  chmodSync(temporary, old.mode);
}
