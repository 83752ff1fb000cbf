// The check at the end of a build. It reads what the bundler wrote, and so does not depend on the way a module took.

import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isWithin } from "../../project/files/paths.ts";
import type { Bundle } from "../bundle.ts";
import type { Context } from "./context.ts";
import { Originals } from "./originals.ts";
import { otherVersionsIn } from "./other-versions.ts";
import { staleManifestsIn } from "./stored-manifests.ts";
import { originalsIn } from "./unapplied-originals.ts";
import { unreadModulesIn } from "./unread-modules.ts";

/** How a bundler inlines a small script that it copies. */
const DATA_URL = /data:(?:text|application)\/javascript[^,\s]*;base64,([\w+/=]+)/g;

/** Reports what a bundle would send other than as the plan makes it. */
export function checkBundle({ chunks: written, modules, copiedFolder }: Bundle, context: Context): Diagnostic[] {
  const { project, compilation } = context;
  const copied = compilation.documents.filter(
    ({ path, template }) => template && copiedFolder && isWithin(path, copiedFolder),
  );
  const inlined = written.flatMap((code) =>
    Array.from(code.matchAll(DATA_URL), ([, data]) => Buffer.from(data!, "base64").toString()),
  );
  const bundle = { chunks: [...written, ...inlined, ...new Set(copied.map(({ file }) => file.text))], modules };
  const originals = new Originals(compilation);
  return [
    ...originalsIn(bundle, originals, context),
    ...otherVersionsIn(bundle, originals, context),
    ...staleManifestsIn(modules, project, compilation),
    ...unreadModulesIn(modules, project),
  ];
}
