import { createHash } from "node:crypto";
import { version } from "graphql";
import { BUILD_ID } from "../../project/cache/build-id.generated.ts";
import { FileSystem } from "../../project/files/file-system.ts";
import { relativeName } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";
import { jsonOf } from "./applied-once.ts";
import type { TransformOptions } from "./options.ts";

/** A hash of all that any module's output depends on. It is the same in another checkout. */
export function cacheKeyOf(project: Project, { root: _, ...options }: TransformOptions): string {
  const fileSystem = new FileSystem();
  const { files, consulted } = project.watched;
  const hash = createHash("sha256").update(jsonOf([BUILD_ID, version, options]));
  for (const path of [...files, ...consulted.filter((one) => one.endsWith(".json"))].toSorted())
    hash.update(`${relativeName(project.root, path)}\0${fileSystem.peekText(path)}\0`);
  return hash.digest("hex");
}
