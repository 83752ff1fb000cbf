import { versionInfo } from "graphql";
import { valueKey } from "../document/conflicts.ts";
import { named } from "../document/node.ts";
import { graphqlText } from "./argument-types.ts";
import { defineCommand } from "./command.ts";

/** Adds or overwrites arguments of a field or a directive, and with graphql 17 of a spread. */
export const setArgument = defineCommand({
  suits: versionInfo.major > 16 ? ["fld", "direc", "fragsprd"] : ["fld", "direc"],
  argument: graphqlText("arguments", "Arguments to add or overwrite."),
  apply(matches, editor, snippet) {
    for (const match of matches) {
      for (const argument of snippet.build("arguments")) {
        const old = named(match.arguments, argument.name);
        if (old && valueKey(old.value!) === valueKey(argument.value!)) continue;
        if (old && editor.covers(old)) editor.setValue(old, argument.value!);
        else if (!old && editor.covers(match, "arguments")) editor.insert(match, [argument]);
      }
    }
  },
});
