// What the `path` function of `gqlex/codegen` gives to `pick`. Its steps may name anything in any definition.
import type { Read as $Read, Refuse as $Refuse, Step as $Step } from "../../path/origin.ts";
import { $firstVisits, $keyOf, $objectsIn, $selectionsIn, type $Outline } from "./outline.ts";
import { $valuesOn } from "./routes.ts";

/** Reads a path as `select` would in these definitions. */
function $readerIn(definitions: unknown): $Read {
  const outlines = definitions as $Outline[];
  const document: $Outline = ["", "", outlines, "doc"];
  return (roots, steps, applies, refuse, possibleTypes) => {
    let anyCase = false;

    function advance(state: number[], node: $Outline, parent: $Outline): number[] {
      const next = state.flatMap((index) => {
        const step = steps[index];
        if (!step) return [];
        const isExact = (one: $Outline): boolean => $matches(step, one, false, refuse);
        const hit = isExact(node) || (anyCase && $matches(step, node, true, refuse) && !parent[2]!.some(isExact));
        const looksThrough = /infrag|fragsprd/.test(node[3] ?? "") && (!hit || step[0].includes("fld"));
        return (hit ? [index + 1] : []).concat(step[2] || looksThrough ? index : []);
      });
      return Array.from(new Set(next));
    }

    function selectsAnything(node: $Outline, state: number[], isNew = $firstVisits()): boolean {
      if (state.includes(steps.length)) return true;
      if (state.length === 0 || !isNew(node[2], state)) return false;
      return !!node[2]?.some((child) => selectsAnything(child, advance(state, child, node), isNew));
    }

    const start = $matches(steps[0]!, document, false, refuse) ? [0, 1] : [0];
    if (start.includes(steps.length)) return roots;
    anyCase = !selectsAnything(document, start);
    const routes = outlines
      .map((node, index) => ({ node, state: advance(start, node, document), assumed: [`${index}`] }))
      .filter(({ state }) => state.length > 0);
    const nodes = routes.map(({ node }) => node);
    const rootKeys = nodes.every((node) => node[3] !== "frag") && $selectionsIn(nodes).map($keyOf);
    const hint = outlines.length > 1 ? "Name one operation in the path. " : "";
    for (const root of roots) {
      const keys = Object.keys(root).filter((key) => key !== "__typename");
      if (rootKeys && keys[0] && !keys.some((key) => rootKeys.includes(key)))
        refuse(`The path is in no operation that selects "${keys[0]}".`, "Pass its operation's data.");
    }
    if (routes.length < 2) return $valuesOn(routes, [roots, steps, applies, refuse, possibleTypes], advance, hint);
    return roots.flatMap((root) => {
      const fitting = routes.filter(({ node }) => $hasAllKeys(root, [node]));
      return $valuesOn(fitting[0] ? fitting : routes, [[root], steps, applies, refuse, possibleTypes], advance, hint);
    });
  };
}

/** A predicate that an outline does not show is refused, except on a definition, since the data is taken to be its own. */
function $matches([types, tests]: $Step, node: $Outline, anyCase: boolean, refuse: $Refuse): boolean {
  const [name, label = "", , type = "fld"] = node;
  if (!types.includes(type)) return false;
  const texts: Record<string, string | undefined> =
    type === "fld" ? { name, alias: label, key: label || name } : { name, condition: label };
  return tests.every(([predicate, holds, values, written]) => {
    if (predicate === "anonymous") return !name;
    const text = predicate.endsWith("=") ? texts[predicate.replace(/!?=/, "")] : undefined;
    if (text === undefined) return !/infrag|fragsprd/.test(type) || refuse();
    // Not even a wildcard matches a missing name.
    if (!text) return holds(text, []);
    if (!anyCase || predicate.includes("!")) return holds(text);
    const unquoted = values.filter((_, index) => !/["']/.test(written.split("|")[index]!));
    return (
      holds(text) ||
      holds(
        text.toLowerCase(),
        unquoted.map((value) => value.toLowerCase()),
      )
    );
  });
}

/** Whether these nodes select every key in a value. */
function $hasAllKeys(value: unknown, holders: $Outline[]): boolean {
  const selections = $selectionsIn(holders);
  return $objectsIn(value).every((object) =>
    Object.keys(object).every((key) => {
      const givers = selections.filter((node) => $keyOf(node) === key);
      return givers[0] ? !givers[0][2] || $hasAllKeys(object[key], givers) : key === "__typename";
    }),
  );
}

export { $readerIn };
