// The function behind a `…Paths` constant that has inline fragments, or spreads that apply to only some objects.
import type { Origin as $Origin, Read as $Read } from "../../path/origin.ts";
import { $keyOf, $selectionsIn, type $Outline } from "./outline.ts";
import { $paths } from "./paths.ts";
import { $valuesOn } from "./routes.ts";

/** As `$paths`, with a `$on` that follows the definition's outline. */
function $outlinedPaths(root: string, byKeys: $Origin, definition: () => unknown): unknown {
  // Each step of a constant has one test: of a response key or of a type condition.
  const read: $Read = (...call) =>
    $valuesOn([{ node: definition() as $Outline, state: [1], assumed: [] }], call, (state, node) =>
      state.flatMap((index) => {
        const [types, tests] = call[1][index] ?? [];
        if (types?.includes(node[3] ?? "fld") && tests![0]![1](node[1] || node[0])) return index + 1;
        return types && node[3] ? index : [];
      }),
    );
  const byOutline = { ...byKeys, read };

  // `stem` is the text that longer paths start with. Where inline fragments and spreads have one condition, `$on.Type`
  // selects the inline fragments, which suit more commands, and the paths below it go through both.
  function pathTo(text: string, origin: $Origin, nodes?: $Outline[], stem = text, isOn = false): unknown {
    return new Proxy($paths(text, origin) as Record<symbol, unknown>, {
      get(own, key) {
        if (typeof key === "symbol") return own[key];
        if (key === "$on") return pathTo(text, byOutline, nodes, stem, true);
        if (key[0] === "$") return ($paths(stem, origin) as Record<string, unknown>)[key];
        const below = $selectionsIn(nodes ?? [definition() as $Outline]);
        const found = below.filter((node) => (isOn ? node[3] && node[1] : $keyOf(node)) === key);
        if (!isOn) return pathTo(`${stem}/*[key="${key}"]`, origin, found);
        const has = (type: string): boolean => found.some((node) => node[3] === type);
        const both = `${stem}/*[type=infrag|fragsprd condition="${key}"]`;
        const inline = has("infrag") ? `${stem}/"${key}"[type=infrag]` : both;
        return pathTo(inline, origin, found, has("fragsprd") ? both : inline);
      },
    });
  }
  // Keys say all until a `$on`, except that a fragment's own type may stand under an alias of `__typename`.
  return pathTo(root, byKeys.condition ? byOutline : byKeys);
}

export { $outlinedPaths };
