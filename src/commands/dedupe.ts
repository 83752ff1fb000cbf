import { siblingsOf } from "../document/node.ts";
import { defineCommand } from "./command.ts";
import { repeatsAmong } from "./repeats.ts";

/**
 * Joins each match with an earlier sibling that differs from it only in its selections. A match without such a sibling
 * stays, and so does every repeat that is no match.
 */
export const dedupe = defineCommand({
  suits: ["fld", "infrag", "fragsprd", "arg", "var"],
  apply(matches, editor) {
    const isMatch = new Set(matches);
    for (const siblings of new Set(matches.map(siblingsOf))) {
      editor.batch(() => {
        for (const [repeat, first] of repeatsAmong(siblings, editor.program))
          if (isMatch.has(repeat)) editor.merge(repeat, first);
      });
    }
  },
});
