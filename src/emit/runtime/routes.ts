// Runs a path over the outline of its document and over a response at once, with the rules of path/automaton.ts. A
// property test compares it with `select` and graphql-js's `execute`.
import type { Call as $Call, Data as $Data } from "../../path/origin.ts";
import { $firstVisits, $keyOf, $objectsIn, $selectionsIn, type $Outline } from "./outline.ts";

/** One way from a definition down to a node, through fields and fragments. */
interface $Route {
  node: $Outline;
  // The indexes of the steps that may come next. It has the number of steps if the path selects the node.
  state: number[];
  // What must hold for the route to apply, and is not known: its definition, and type conditions on the way. One that
  // starts with "?" is made for lack of a schema, and counts as false where a known route gives the value.
  assumed: string[];
  // The object lacks a key that an assumed fragment on the way would have given.
  isRefuted?: boolean | undefined;
}

/** The values that a path selects on these routes. `advance` gives the state of a node from that of its parent. */
function $valuesOn(
  starts: $Route[],
  [roots, steps, applies, refuse, possibleTypes]: $Call,
  advance: (state: number[], node: $Outline, parent: $Outline) => number[],
  hint = "",
): unknown[] {
  const values: unknown[] = [];

  /** Whether a selected route applies whichever of `givers` gave the value. It refuses if that depends on which did. */
  function isSelected(givers: $Route[], candidates: $Route[]): boolean {
    const selected = candidates.filter(({ state }) => state.includes(steps.length));
    const isCovered = (giver: $Route): boolean =>
      selected.some(({ assumed }) => assumed.every((one) => giver.assumed.includes(one)));
    if (givers.length > 0 && givers.every(isCovered)) return true;
    const isKnown = ({ assumed }: $Route): boolean => !assumed.some((one) => one[0] === "?");
    if (selected.some((route) => isKnown(route) || !givers.some(isKnown)))
      refuse(undefined, `${hint}Select __typename beside the fragments, and generate the path with the schema.`);
    return false;
  }

  /** Reads the objects that these routes lead to. Those with the same type and keys are decided once. */
  function readerOf(holders: $Route[], depth: number): (object: $Data) => void {
    const fields = $selectionsIn(holders.map(({ node }) => node)).filter($keyOf);
    // The keys under which only `__typename` is selected, and the `__typename` that a client may have added.
    const typeKeys = fields
      .flatMap((field) => (field[0] === "__typename" ? $keyOf(field)! : []))
      .concat("__typename")
      .filter((key) => fields.every((field) => $keyOf(field) !== key || field[0] === "__typename"));
    const readers: Record<string, (object: $Data) => void> = {};
    return (object) => {
      const typeName = typeKeys.map((key) => object[key]).find(Boolean);
      const keys = Object.keys(object);
      (readers[JSON.stringify([typeName, keys])] ??= decide(holders, depth, typeName, keys))(object);
    };
  }

  function decide(holders: $Route[], depth: number, typeName: unknown, keys: string[]): (object: $Data) => void {
    // A fragment's own paths give nothing for an object of another type.
    const own = holders.filter(({ node }) => node[3] !== "frag" || applies(node[1]!, typeName) !== false);
    const inner: $Route[] = [];
    const isNew = $firstVisits();
    function enter({ node: parent, state, assumed, isRefuted }: $Route): void {
      if (!isNew(parent[2], [state, assumed, isRefuted])) return;
      for (const node of parent[2] ?? []) {
        const [, condition, , type, evidence] = node;
        const holds = !type || !condition || evidence === 1 || applies(condition, typeName);
        if (holds === false) continue;
        const route = {
          node,
          state: advance(state, node, parent),
          assumed: assumed.concat(holds ? [] : `${typeName ? "?" : ""}${depth} ${condition}`),
          isRefuted: isRefuted || (!holds && (evidence as string[]).some((key) => !keys.includes(key))),
        };
        inner.push(route);
        if (type) enter(route);
      }
    }
    for (const route of own) enter({ ...route, isRefuted: false });

    function giversOf(key: string, routes: $Route[]): $Route[] {
      const all = routes.filter(({ node }) => $keyOf(node) === key);
      // Partial data may refute them all.
      return all.every(({ isRefuted }) => isRefuted) ? all : all.filter(({ isRefuted }) => !isRefuted);
    }
    // A key proves what all routes to it assume.
    const proven = keys
      .map((key) => giversOf(key, inner))
      .flatMap((all) => all[0]?.assumed.filter((one) => all.every(({ assumed }) => assumed.includes(one))) ?? []);
    // A condition that is no interface or union names the object's type, and so settles the others.
    const provenType = proven
      .map((one) => one.split(" "))
      .find(([at, name]) => at === `${depth}` && name && possibleTypes && !Array.isArray(possibleTypes[name]));
    if (provenType && !typeName) return decide(holders, depth, provenType[1], keys);
    const settled = (routes: $Route[]): $Route[] =>
      routes.map((route) => ({ ...route, assumed: route.assumed.filter((one) => !proven.includes(one)) }));

    const routes = settled(inner);
    const fragments = settled(own)
      .concat(routes)
      .filter(({ node, isRefuted }) => node[3] && !isRefuted);
    const takesObject = isSelected(settled(own), fragments);
    const members = keys.map((key) => {
      const givers = giversOf(key, routes);
      const goesOn = givers.some(({ node, state }) => node[2] && state.some((index) => steps[index]));
      return [key, isSelected(givers, givers), goesOn && readerOf(givers, depth + 1)] as const;
    });
    return (object) => {
      if (takesObject) values.push(object);
      for (const [key, takesValue] of members) if (takesValue) values.push(object[key]);
      for (const [key, , read] of members) if (read) $objectsIn(object[key]).forEach(read);
    };
  }

  roots.forEach(readerOf(starts, 0));
  return values;
}

export { $valuesOn };
