// Rollup's commonjs plugin loads a module in order to resolve an import of it. That module's transform waits for gqlex,
// which waits for the answer.

import { diagnostic } from "../../diagnostics/diagnostic.ts";
import { realPath } from "../../project/files/paths.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { withoutRequired, type RollupContext } from "./rollup-modules.ts";
import type { Session } from "./session.ts";

/** The commonjs plugin leaves a `require` alone. */
const AS_REQUIRE = { skipSelf: true, custom: { "node-resolve": { isRequire: true } } };

/** How long to wait for an answer, in turns of the event loop, so that a busy build does not use up the time. */
const TURNS = 40;
const TURN_MS = 25;

/**
 * Asks a build where an import leads. A plugin that passes the question on without its options may still block it. gqlex
 * then goes on with its own resolver, and warns if the late answer differs.
 */
export function resolverIn(
  context: RollupContext,
  plugins: readonly { name: string }[],
  session: Session,
): ResolveImport {
  if (!plugins.some(({ name }) => name.startsWith("commonjs")))
    return async (specifier, importer) => (await context.resolve(specifier, importer))?.id;

  return (specifier, importer) =>
    new Promise((resolve, reject) => {
      let turns = 0;
      const timer = setInterval(() => ++turns === TURNS && resolve(undefined), TURN_MS);
      const answered = (found: { id: string } | null): void => {
        // An alias plugin asks again, and gqlex then answers itself as for a `require`.
        const id = found ? withoutRequired(found.id) : undefined;
        const used = turns >= TURNS && session.project.resolveImport(specifier, importer);
        if (used && id && realPath(id) !== used) {
          const message = `The bundler did not say in time where "${specifier}" leads, and gqlex has used another file: ${used}.`;
          const remedy = "Have the plugin that resolves it pass its options on to this.resolve.";
          session.warn([diagnostic("warning", "setup", message, { remedy })]);
        }
        resolve(id);
      };
      context
        .resolve(specifier, importer, AS_REQUIRE)
        .then(answered, reject)
        .finally(() => clearInterval(timer));
    });
}
