import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { diagnostic, messageOf, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { HEAP_BYTES_PER_FORMATTED_TOKEN } from "../../diagnostics/limits.ts";
import { wordsAndSignsIn } from "../../source/excerpt.ts";
import { isOnDisk } from "./file-system.ts";
import { relativeName, upwardsFrom } from "./paths.ts";

/** What gqlex calls of Prettier 2 and 3. In 2, `format` is synchronous. */
interface Prettier {
  format(text: string, options: object): Promise<string> | string;
  resolveConfig(path: string, options: object): Promise<{ plugins?: unknown[] } | null>;
  getFileInfo(path: string, options: object): Promise<{ ignored: boolean }>;
}

interface Edited {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** Formats the new text of each file whose old text the project's own Prettier would leave as it is. */
export async function keepFormatted<File extends Edited>(
  files: readonly File[],
  root: string,
  diagnostics: Diagnostic[],
): Promise<File[]> {
  const result: File[] = [];
  const failures = new Set<string>();
  for (const file of files) {
    try {
      result.push({ ...file, after: await formatted(file) });
    } catch (error) {
      result.push(file);
      const reason = messageOf(error).split("\n")[0]!;
      if (failures.has(reason)) continue;
      failures.add(reason);
      const message = `The project's Prettier fails on ${relativeName(root, file.path)}, so it is not formatted: ${reason}`;
      diagnostics.push(diagnostic("warning", "setup", message, { remedy: "Format the written files yourself." }));
    }
  }
  return result;
}

async function formatted({ path, before, after }: Edited): Promise<string> {
  const folders = [...upwardsFrom(dirname(path))];
  const home = folders.findIndex((folder) => isOnDisk(join(folder, "node_modules/prettier/package.json")));
  if (home < 0) return after;
  const require = createRequire(path);
  const prettier = require(join(folders[home]!, "node_modules/prettier")) as Prettier;
  for (const folder of folders.slice(0, home + 1)) {
    for (const ignorePath of [".prettierignore", ".gitignore"].map((name) => join(folder, name)))
      if (isOnDisk(ignorePath) && (await prettier.getFileInfo(path, { ignorePath })).ignored) return after;
  }
  const { getHeapStatistics } = await import("node:v8");
  // Running out of memory cannot be caught.
  if (wordsAndSignsIn(before) * HEAP_BYTES_PER_FORMATTED_TOKEN > getHeapStatistics().heap_size_limit)
    throw new Error("It is too large to be formatted within Node's heap.");
  const config = await prettier.resolveConfig(path, { editorconfig: true });
  const plugins = config?.plugins?.map((plugin) => (typeof plugin === "string" ? located(plugin, require) : plugin));
  const options = { ...config, ...(plugins && { plugins }), filepath: path };
  try {
    if ((await prettier.format(before, options)) !== before) return after;
  } catch (error) {
    // A file that it has no parser for, or cannot parse, was not formatted by it.
    if (/UndefinedParser|SyntaxError/.test((error as Error).constructor.name + (error as Error).name)) return after;
    throw error;
  }
  return prettier.format(after, options);
}

/** Prettier looks for a plugin from the working folder, which need not be the project's. */
function located(plugin: string, require: NodeJS.Require): string {
  try {
    return require.resolve(plugin);
  } catch {
    return plugin;
  }
}
