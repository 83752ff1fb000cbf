import { writeSync } from "node:fs";
import { GqlexError } from "../../diagnostics/diagnostic.ts";
import type { Transformer } from "../../emit/transformer/transformer.ts";

/**
 * Runs `work` and prints its warnings, since Jest, Babel and Node have no channel for them. They print an error with all
 * its members, so it is thrown as its message alone.
 */
export function reporting<T>(transformer: Transformer, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GqlexError)) throw error;
    throw Object.assign(new Error(error.message), { stack: error.message });
  } finally {
    // In the thread of Node's hooks, process.stderr may not be flushed.
    for (const text of transformer.takeWarnings()) writeSync(2, `${text}\n`);
  }
}
