// After an edit the plan runs again on every document that shares a fragment with the edited one, and most come out as before.

import { collect } from "../../diagnostics/diagnostic.ts";
import { homeOf, type SyntaxNode } from "../../document/node.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import { exportsOf, type ModuleExport } from "../module-exports.ts";

/**
 * Whether a `.graphql` document has the same module and declarations in two compiles: it and all that it needs have the
 * same source, the same definitions after the plan, and the same links.
 */
export function isSameResult(before: CompiledDocument, after: CompiledDocument): boolean {
  if (before === after) return true;
  const pairs = new Map([[before, after]]);
  for (const [one, other] of pairs) {
    const needed = neededIfSame(one, other);
    if (!needed) return false;
    for (const [first, second] of needed) pairs.set(first, second);
  }
  const [sent, sentNow] = [before.contents("send"), after.contents("send")];
  return (
    before.isEmptied("send") === after.isEmptied("send") &&
    matches(sent.definitions, sentNow.definitions, areCounterparts) &&
    matches(sent.held, sentNow.held, areCounterparts) &&
    // This builds a schema, which may fail, where the outputs may need none.
    !!collect([], () => before.schema === after.schema)
  );
}

type Pair = readonly [before: CompiledDocument, after: CompiledDocument];

/** By the earlier document, so that no compile holds on to the one before it. */
const compared = new WeakMap<CompiledDocument, { after: CompiledDocument; needed: Pair[] | undefined }>();

/** The documents that these two need directly, in pairs. Nothing if the two differ themselves. */
function neededIfSame(before: CompiledDocument, after: CompiledDocument): Pair[] | undefined {
  if (compared.get(before)?.after !== after) compared.set(before, { after, needed: compare(before, after) });
  return compared.get(before)!.needed;
}

function compare(before: CompiledDocument, after: CompiledDocument): Pair[] | undefined {
  if (before.source !== after.source || before.isOwn !== after.isOwn) return undefined;
  const needed = new Map<CompiledDocument, CompiledDocument>();

  function isSameLink(one: SyntaxNode | undefined, other: SyntaxNode | undefined): boolean {
    if (!one || !other) return one === other;
    needed.set(before.homeOf(one), after.homeOf(other));
    return areCounterparts(one, other);
  }

  const isSameExport = (one: ModuleExport, other: ModuleExport): boolean =>
    one.name === other.name && one.pathsName === other.pathsName && isSameLink(one.node, other.node);

  function isSameTree(one: SyntaxNode, other: SyntaxNode): boolean {
    return (
      isSameNode(one, other) &&
      isSameLink(one.targets[0], other.targets[0]) &&
      matches(one.variables, other.variables, isSameTree) &&
      matches(one.arguments, other.arguments, isSameTree) &&
      matches(one.directives, other.directives, isSameTree) &&
      matches(one.selections, other.selections, isSameTree)
    );
  }

  const isSame =
    matches(before.definitions, after.definitions, isSameTree) &&
    matches(exportsOf(before), exportsOf(after), isSameExport) &&
    matches(before.imports, after.imports, (one, other) => one.source === other.source && !!needed.set(one, other));
  return isSame ? [...needed] : undefined;
}

/** Without its children. */
function isSameNode(one: SyntaxNode, other: SyntaxNode): boolean {
  return (
    one.type === other.type &&
    one.name === other.name &&
    one.alias === other.alias &&
    one.changed === other.changed &&
    one.source === other.source &&
    (one.source ? one.origin === other.origin : isSameAst(one.origin, other.origin)) &&
    isSameAst(one.value, other.value) &&
    isSameAst(one.overrides, other.overrides)
  );
}

/** Whether two definitions stand for each other. Their contents are compared with their documents. */
function areCounterparts(one: SyntaxNode, other: SyntaxNode): boolean {
  return homeOf(one) === homeOf(other) && isSameNode(one, other);
}

function isSameAst(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  const keys = Object.keys(one) as (keyof typeof one)[];
  return (
    keys.length === Object.keys(other).length &&
    keys.every((key) => key in other && (key === "loc" || isSameAst(one[key], other[key])))
  );
}

type List<T> = readonly T[] | undefined;

function matches<T>(some: List<T>, others: List<T>, isSame: (one: T, other: T) => boolean): boolean {
  if (!some || !others) return some === others;
  if (some.length !== others.length) return false;
  for (let index = 0; index < some.length; index++) if (!isSame(some[index]!, others[index]!)) return false;
  return true;
}
