import { isOperation, type SyntaxNode } from "../../document/node.ts";
import { closureOf, isOpenEnded, usageOf } from "../../document/usage.ts";
import type { ResolvedImport } from "../link/import-graph.ts";
import { uniqueByName, type Contents, type Purpose } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";

/** The inputs of the decision tables in `fateOfImport` and `fateOfFragment`. */
interface Facts {
  readonly document: EditedDocument;
  readonly purpose: Purpose;
  /** It has an operation, or imports one. */
  readonly isRequest: boolean;
  /** It has text that gqlex cannot see, which may spread any fragment. */
  readonly mayUseAny: boolean;
  readonly needed: ReadonlySet<string>;
}

/**
 * A template is joined with its interpolations at run time, so it can only lose an interpolation or get a copy of a
 * fragment. This decides first which imports go, and then which of the fragments that it still lacks are copied in.
 */
export function templateContents(
  document: EditedDocument,
  own: readonly SyntaxNode[],
  purpose: Purpose,
  broughtBy: (one: ResolvedImport) => readonly SyntaxNode[],
): Contents {
  // A template may do no more than join an operation with its fragments.
  const roots = [...own, ...document.imports.flatMap(broughtBy).filter(isOperation)];
  const needed = closureOf(...roots);
  const facts = {
    document,
    purpose,
    isRequest: roots.some(isOperation),
    mayUseAny: roots.some(isOpenEnded),
    needed: fragmentNames(needed),
  };

  const droppedImports = document.imports.filter((one) => fateOfImport(one, broughtBy(one), facts) === "drop");
  const imported = document.imports.filter((one) => !droppedImports.includes(one)).flatMap(broughtBy);
  const supplied = fragmentNames([...own, ...imported]);
  const losesOpaqueImports = droppedImports.some((one) =>
    document.targetOf(one).withImports.some(({ hasOpaqueImports }) => hasOpaqueImports),
  );
  const copies = needed.filter(
    (one) => !isOperation(one) && !supplied.has(one.name) && fateOfFragment(one, losesOpaqueImports, facts) === "copy",
  );
  return { definitions: [...own, ...copies], droppedImports, held: uniqueByName([...own, ...copies, ...imported]) };
}

/** `brought` is what the import gives after the plan. */
function fateOfImport(
  one: ResolvedImport,
  brought: readonly SyntaxNode[],
  { document, purpose, isRequest, mayUseAny, needed }: Facts,
): "keep" | "drop" {
  const { original } = document;
  const broughtBefore = original.broughtBy(one);
  const wereNeeded = broughtBefore
    .filter(({ source }) => source !== document.source)
    .map(({ name }) => original.wasNeeded(name));
  const used = brought.filter(({ name }) => needed.has(name));
  return firstThatHolds("keep", [
    // The plan removed every definition that the import brought.
    [brought.length === 0 && broughtBefore.length > 0, "drop"],
    // All that it brings is used, or may be.
    [used.length === brought.length || mayUseAny || brought.some(isOperation), "keep"],
    // A fragment that is still used has an interpolation, so a copy cannot replace the import.
    [!used.every(canBeCopied), "keep"],
    // A server refuses a request with an unused fragment.
    [isRequest && purpose === "send", "drop"],
    // In the source, only what the plan made unused is cleared.
    [isRequest && wereNeeded.every(Boolean), "drop"],
    [!isRequest && used.length === 0 && wereNeeded.some(Boolean), "drop"],
  ]);
}

/** For a fragment that the template needs, and that neither it nor an import has. */
function fateOfFragment(
  fragment: SyntaxNode,
  losesOpaqueImports: boolean,
  { document, purpose, isRequest }: Facts,
): "copy" | "leave" {
  const { original, hasOpaqueImports, found } = document;
  const home = document.homeOf(fragment);
  const name = sourceNameOf(fragment);
  // Code may concatenate plain strings where gqlex cannot see it, and no tag removes duplicate fragments from those.
  const areBothStrings = isString(document) && isString(home);
  const hasPlan = document.run.steps.length > 0;
  const wasJoined = (one: SyntaxNode): boolean =>
    !!one.source && original.wasNeeded(sourceNameOf(one)) && !original.held.has(sourceNameOf(one));
  return firstThatHolds("leave", [
    [!canBeCopied(fragment), "leave"],
    // The template that joins this string with others gets the one copy.
    [isString(document) && !isRequest && (!!found.isJoinedByCode || document.isImported), "leave"],
    // The fragment lies in a string that the code joins with this one already.
    [areBothStrings && hasOpaqueImports && home.definitions.some(wasJoined), "leave"],
    // These tools find fragments by name.
    [document.owner === "compiler" || document.owner === "client-preset", "leave"],
    // A request in a bundle must stand alone. Without a plan, a template stays as it is.
    [purpose === "send" && isRequest && hasPlan && !hasOpaqueImports && !areBothStrings, "copy"],
    // It came, or may have come, by an import that goes.
    [original.held.has(name) || losesOpaqueImports, "copy"],
    // The plan made it needed, and the template does not rely on fragments being found by name.
    [!original.wasNeeded(name) && (original.wasSelfContained || hasOpaqueImports), "copy"],
  ]);
}

function firstThatHolds<const Result>(
  otherwise: Result,
  rows: readonly (readonly [holds: boolean, result: Result])[],
): Result {
  return rows.find(([holds]) => holds)?.[1] ?? otherwise;
}

function isString({ found }: EditedDocument): boolean {
  return found.template?.form === "string";
}

/** A fragment with an interpolation cannot be copied, since the expression may not be in scope elsewhere. */
function canBeCopied(fragment: SyntaxNode): boolean {
  return !fragment.source?.holes && !usageOf(fragment).interpolated;
}
