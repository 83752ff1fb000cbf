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
        if (!old) editor.insert(match, [argument]);
        else if (valueKey(old.value!) !== valueKey(argument.value!)) editor.setValue(old, argument.value!);
      }
    }
  },
});
