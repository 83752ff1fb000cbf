import { named } from "../document/node.ts";
import { nodesFrom } from "../document/snippet.ts";
import { setDirective } from "./add-directive.ts";
import { namePattern, orNull } from "./argument-types.ts";
import { defineCommand } from "./command.ts";
import { nameFor } from "./names.ts";

/** Sets a field's alias, or Relay's `@alias(as:)` on a spread. `null` clears it. */
export const alias = defineCommand({
  suits: ["fld", "fragsprd"],
  argument: orNull(namePattern("The alias, or null to clear it.")),
  apply(matches, editor, pattern) {
    for (const match of matches) {
      const name = pattern === null ? undefined : nameFor(pattern, match, editor);
      const directive = named(match.directives, "alias");
      if (match.type === "fld") editor.setAlias(match, name);
      else if (name) setDirective(match, nodesFrom("directives", `@alias(as: "${name}")`)[0]!, editor);
      else if (directive && editor.covers(directive)) editor.remove(directive);
    }
  },
});
