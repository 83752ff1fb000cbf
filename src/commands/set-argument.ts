import { versionInfo } from "graphql";
import { valueKey } from "../document/conflicts.ts";
import { named } from "../document/node.ts";
import type { Snippet } from "../document/snippet.ts";
import type { Command } from "./command.ts";

/** Adds or overwrites arguments of a field or a directive, and with graphql 17 of a spread. */
export const setArgument: Command<Snippet> = {
  suits: versionInfo.major > 16 ? ["fld", "direc", "fragsprd"] : ["fld", "direc"],
  read: (argument) => argument.snippet(["arguments"]),
  apply(matches, editor, snippet) {
    for (const match of matches) {
      for (const argument of snippet.build("arguments")) {
        const old = named(match.arguments, argument.name);
        if (!old) editor.insert(match, [argument]);
        else if (valueKey(old.value!) !== valueKey(argument.value!)) editor.setValue(old, argument.value!);
      }
    }
  },
};
