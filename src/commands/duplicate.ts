import { MAX_COPIES } from "../diagnostics/limits.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { copyOf } from "../document/detached-nodes.ts";
import { describe, homeOf, siblingsOf } from "../document/node.ts";
import { wholeNumber } from "./argument-types.ts";
import { defineCommand } from "./command.ts";

/** Puts copies of a selection or a directive after it. Refuses more than one match in a file. */
export const duplicate = defineCommand({
  suits: ["fld", "infrag", "fragsprd", "direc"],
  argument: wholeNumber(1, MAX_COPIES, "How many copies to put after the match."),
  apply(matches, editor, count) {
    const files = new Set<SourceFile>();
    for (const match of matches) {
      const { file } = homeOf(match);
      if (files.has(file)) {
        const message = `duplicate takes one match in a file, and ${describe(match)} is a second one.`;
        editor.refuse(
          "unsuited",
          match,
          message,
          "Pick one with a single leading slash, or with a range such as {1:1}.",
        );
      }
      files.add(file);
      // Inserted one by one, so that the size limit stops the step before all copies are allocated.
      const index = siblingsOf(match).indexOf(match);
      for (let copy = 1; copy <= count; copy++) editor.insert(match.parent!, [copyOf(match)], index + copy);
    }
  },
});
