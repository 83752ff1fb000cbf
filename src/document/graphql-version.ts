// Loading this module fails if the project's graphql is too old. The build makes it an import of each chunk that
// uses graphql. The peer range accepts any version, so that installing gqlex never makes a package manager fail.
import * as graphql from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";

/** graphql exports its version from 14.4 on. */
export const version: string | undefined = (graphql as { version?: string }).version;

const [major = 0, minor = 0] = version?.split(".").map(Number) ?? [];
if (major < 15 || (major === 15 && minor < 3)) {
  fail("setup", `gqlex needs graphql 15.3 or later, and found ${version ?? "one before 14.4"}.`, {
    remedy: `Update it: npm install graphql@${major === 15 ? 15 : 16}`,
  });
}
