import { fail } from "../../diagnostics/diagnostic.ts";
import type { Invocation } from "./invocation.ts";

export async function run({ operands }: Invocation): Promise<number> {
  return fail("usage", `Unknown command "schema ${operands.join(" ")}".`, { remedy: "See gqlex help schema." });
}
