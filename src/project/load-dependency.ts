import { createRequire } from "node:module";

/** Loads a dependency at the moment of need, so that a run that does without it starts faster. */
export const load: NodeJS.Require = createRequire(import.meta.url);

export function ownVersion(): string {
  return (load("gqlex/package.json") as { version: string }).version;
}
