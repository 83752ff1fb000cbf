#!/usr/bin/env node
import { diagnostic, GqlexError, showDiagnostic } from "../../diagnostics/diagnostic.ts";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// Not a static import, for which Node would print a stack trace if graphql is missing or too old.
const cli = await import("./main.ts").catch((error: NodeJS.ErrnoException) => {
  process.stderr.write(`${explainLoadError(error)}\n`);
});
process.exitCode = cli
  ? await cli.main(process.argv.slice(2), {
      cwd: process.cwd(),
      stdin: () => process.stdin,
      stdout: process.stdout,
      stderr: process.stderr,
    })
  : 2;

function explainLoadError(error: NodeJS.ErrnoException): string {
  if (error instanceof GqlexError) return error.message;
  // Yarn does not install peer dependencies. Its Plug'n'Play has a message of its own for a missing one.
  if (!/find package 'graphql'|tried to access graphql\b/.test(error.message)) throw error;
  return showDiagnostic(
    diagnostic("error", "setup", "gqlex needs graphql 15.3 or later, and found none.", {
      remedy: "Install it: npm install --save-dev graphql@16",
    }),
  );
}
