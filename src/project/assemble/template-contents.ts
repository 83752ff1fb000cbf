import { unknownsIn } from "../../document/interpolated-nodes.ts";
import { isOperation, type SyntaxNode } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import { isSlot } from "../../source/script-text.ts";
import type { ResolvedImport } from "../link/import-graph.ts";
import { uniqueByName, type AddedImport, type Contents, type ContentsOf, type Purpose } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";

/** The inputs of the decision tables in `fateOfImport` and `fateOfFragment`. */
interface Facts {
  readonly document: EditedDocument;
  readonly purpose: Purpose;
  readonly contentsOf: ContentsOf;
  /** It has an operation, or imports one. */
  readonly isRequest: boolean;
  /** It has text that gqlex cannot see, which may spread any fragment. */
  readonly mayUseAny: boolean;
  readonly needed: ReadonlySet<string>;
}

/**
 * A template is joined with its interpolations at run time. This decides first which imports go, and then which of the
 * fragments that it still lacks it gets. In the source it gets them by their constants where it can, and else as copies.
 */
export function templateContents(
  document: EditedDocument,
  own: readonly SyntaxNode[],
  purpose: Purpose,
  contentsOf: ContentsOf,
): Contents {
  const broughtBy = (one: ResolvedImport): readonly SyntaxNode[] => {
    const target = document.targetOf(one);
    const asked = one.names && target.tree.selections!.filter((node) => one.names!.includes(sourceNameOf(node)));
    return asked ? closureOf(asked) : contentsOf(target).held;
  };
  if (document.source.isConstant) {
    const held = uniqueByName([...own, ...document.imports.flatMap(broughtBy)]);
    return { definitions: own, droppedImports: [], addedImports: [], held };
  }
  // A template may do no more than join an operation with its fragments.
  const roots = [...own, ...document.imports.flatMap(broughtBy).filter(isOperation)];
  const needed = closureOf(roots);
  const facts = {
    document,
    purpose,
    contentsOf,
    isRequest: roots.some(isOperation),
    mayUseAny: roots.some(document.run.isOpenEnded),
    needed: fragmentNames(needed),
  };

  const droppedImports = document.imports.filter((one) => fateOfImport(one, broughtBy(one), facts) === "drop");
  const imported = document.importsWithout(droppedImports).flatMap(broughtBy);
  const supplied = fragmentNames([...own, ...imported]);
  const losesOpaqueImports = droppedImports.some((one) =>
    document.targetOf(one).withImports.some(({ hasOpaqueImports }) => hasOpaqueImports),
  );
  const copies: SyntaxNode[] = [];
  const addedImports: AddedImport[] = [];
  for (const fragment of needed) {
    if (isOperation(fragment) || supplied.has(fragment.name)) continue;
    if (fateOfFragment(fragment, losesOpaqueImports, facts) === "leave") continue;
    const { added, brought = [] } = importFor(fragment, supplied, facts) ?? {};
    if (added) addedImports.push(added);
    else if (canBeCopied(fragment, document)) copies.push(fragment);
    for (const one of brought) imported.push(one);
    for (const { name } of [fragment, ...brought]) supplied.add(name);
  }
  const held = uniqueByName([...own, ...copies, ...imported]);
  return { definitions: [...own, ...copies], droppedImports, addedImports, held };
}

/** The import of the fragment's own document, if the template can name that and gets no more by it than it needs. */
function importFor(
  fragment: SyntaxNode,
  supplied: ReadonlySet<string>,
  { document, purpose, needed, contentsOf }: Facts,
): { added: AddedImport; brought: readonly SyntaxNode[] } | undefined {
  const target = document.homeOf(fragment);
  if (purpose === "send" || !canInterpolate(document, target) || target.withImports.includes(document))
    return undefined;
  const { isText } = document.found.template!;
  const brought = contentsOf(target).held;
  const isInExcess = ({ type, name }: SyntaxNode): boolean =>
    type !== "frag" || !needed.has(name) || (!!isText && supplied.has(name));
  const mention =
    !brought.some(isInExcess) && document.newImports.mentionIn(document.found, target.found, fragment.name);
  return mention ? { added: { ...mention, target }, brought } : undefined;
}

/** Whether the template's tag takes the target's value, and its literal has a place for it. */
function canInterpolate(document: EditedDocument, target: EditedDocument): boolean {
  const { form, isText, raw } = document.found.template!;
  const pieces = document.found.literal?.script.pieces ?? [];
  if (document.owner === "gql.tada") return target.owner === "gql.tada" && !document.hasUnreadList;
  return firstThatHolds(isString(target), [
    [target.owner === "compiler" || target.owner === "client-preset" || raw === "by a compiler", false],
    // One quoted string would have to become a sum, whatever stands around it.
    [pieces.every((piece) => !isSlot(piece) && piece.quote !== "`") && pieces.length < 2, false],
    [form === "tag" && !isText, true],
  ]);
}

/** `brought` is what the import gives after the plan. */
function fateOfImport(one: ResolvedImport, brought: readonly SyntaxNode[], facts: Facts): "keep" | "drop" {
  const { document, purpose, isRequest, mayUseAny, needed } = facts;
  const { original } = document;
  const broughtBefore = original.broughtBy(one);
  const wereNeeded = broughtBefore
    .filter(({ source }) => source !== document.source)
    .map(({ name }) => original.wasNeeded(name) || original.wasOpenEnded);
  const used = brought.filter(({ name }) => needed.has(name));
  const isAllUsed = used.length === brought.length || mayUseAny || brought.some(isOperation);
  const canBeHad = (fragment: SyntaxNode): boolean =>
    canBeCopied(fragment, document) || !!importFor(fragment, new Set(), facts);
  return firstThatHolds("keep", [
    // The plan removed every definition that the import brought.
    [brought.length === 0 && broughtBefore.length > 0, "drop"],
    // All that it brings is used, or may be.
    [isAllUsed, "keep"],
    // A fragment that is still used has an unknown interpolation, and no name by which it could come alone.
    [!isAllUsed && !used.every(canBeHad), "keep"],
    // A server refuses a request with an unused fragment.
    [isRequest && purpose === "send", "drop"],
    // In the source, only what the plan made unused is cleared.
    [(isRequest || purpose === "write") && wereNeeded.every(Boolean), "drop"],
    [!isRequest && used.length === 0 && wereNeeded.some(Boolean), "drop"],
  ]);
}

/** For a fragment that the template needs, and that neither it nor an import has. */
function fateOfFragment(
  fragment: SyntaxNode,
  losesOpaqueImports: boolean,
  { document, purpose, isRequest }: Facts,
): "get" | "leave" {
  const { original, hasOpaqueImports, found } = document;
  const home = document.homeOf(fragment);
  const name = sourceNameOf(fragment);
  // Code may concatenate plain strings where gqlex cannot see it, and no tag removes duplicate fragments from those.
  const areBothStrings = isString(document) && isString(home);
  const hasPlan = document.run.steps.length > 0;
  const wasJoined = (one: SyntaxNode): boolean =>
    !!one.source && original.wasNeeded(sourceNameOf(one)) && !original.held.has(sourceNameOf(one));
  return firstThatHolds("leave", [
    // The template that joins this string with others gets the one copy.
    [isString(document) && !isRequest && (!!found.isJoinedByCode || document.isImported), "leave"],
    // The fragment lies in a string that the code joins with this one already.
    [areBothStrings && hasOpaqueImports && home.definitions.some(wasJoined), "leave"],
    // These tools find fragments by name.
    [document.owner === "compiler" || document.owner === "client-preset", "leave"],
    // A request in a bundle must stand alone. Without a plan, a template stays as it is.
    [purpose === "send" && isRequest && hasPlan && !hasOpaqueImports && !areBothStrings, "get"],
    // It came, or may have come, by an import that goes.
    [original.held.has(name) || losesOpaqueImports, "get"],
    // The plan made it needed, and the template does not rely on fragments being found by name.
    [!original.wasNeeded(name) && (original.wasSelfContained || hasOpaqueImports), "get"],
  ]);
}

function firstThatHolds<const Result>(
  otherwise: Result,
  rows: readonly (readonly [holds: boolean, result: Result])[],
): Result {
  return rows.find(([holds]) => holds)?.[1] ?? otherwise;
}

function isString({ found }: EditedDocument): boolean {
  return !!found.template?.isText;
}

/** An unknown interpolation's expression may not be in scope elsewhere. A constant's text can be written out. */
function canBeCopied(fragment: SyntaxNode, { run }: EditedDocument): boolean {
  return !run.program.hasInterpolations || unknownsIn(fragment).size === 0;
}
