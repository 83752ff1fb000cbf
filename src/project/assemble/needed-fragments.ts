import { homeOf, isOperation, typeOfAst, type Ast, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { closureOf, isOpenEnded, reachOf, usageOf } from "../../document/usage.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";
import type { ResolvedLink } from "../link/build-import-graph.ts";
import type { Outcome } from "./edited-document.ts";

/** "write" gives the user's source after the plan. "send" gives what a bundle holds, which must stand alone. */
export type Purpose = "write" | "send";

/** What a document holds after the plan, and which of its links it does without. */
export interface Contents {
  /** Its own definitions, then copies of the fragments that nothing else supplies. */
  readonly definitions: readonly SyntaxNode[];
  readonly unlinked: readonly ResolvedLink[];
  /** All that it holds at run time, with what its links bring. */
  readonly held: readonly SyntaxNode[];
}

/**
 * Sees to it that a document is supplied with exactly the fragments that it needs after the plan: a server refuses one
 * that is missing, and one that is unused.
 */
export class Supply {
  readonly #outcome: Outcome;
  readonly #purpose: Purpose;
  readonly #contents = new Map<SourceDocument, Contents>();
  #neededThrough: Map<SourceDocument, Set<string>> | undefined;

  constructor(outcome: Outcome, purpose: Purpose) {
    this.#outcome = outcome;
    this.#purpose = purpose;
  }

  contentsOf(source: SourceDocument): Contents {
    let contents = this.#contents.get(source);
    if (contents) return contents;
    const own = this.#outcome.definitionsIn(source);
    contents = { definitions: own, unlinked: [], held: own };
    // A cycle of links sees only this much.
    this.#contents.set(source, contents);
    // In a bundle such a document is null, and brings nothing of what it links to.
    if (this.#purpose === "send" && own.length === 0 && (source.ast.definitions as readonly Ast[]).some(typeOfAst))
      return contents;
    if (this.#purpose === "write" && !this.#outcome.runOf(source).editor.hasRelinked) return contents;
    contents = this.#outcome.memberOf(source).found.template
      ? this.#forTemplate(source, own)
      : this.#forFile(source, own);
    this.#contents.set(source, contents);
    return contents;
  }

  #forFile(source: SourceDocument, all: readonly SyntaxNode[]): Contents {
    const own = this.#withoutLostFragments(source, all);
    const links = this.#outcome.linksOf(source);
    const hadOperations = source.ast.definitions.some(({ kind }) => kind === "OperationDefinition");
    const imported =
      hadOperations || links.length === 0
        ? []
        : this.#outcome.before(source).linked.flatMap((one) => this.#outcome.successorsOf(one));
    const held = closureOf(...uniqueByName([...own, ...imported]));
    if (this.#purpose === "send" || own.some(isOpenEnded)) return { definitions: own, unlinked: [], held };

    // Files that import this one may rely on what it imports.
    const needed = this.#namesNeededThrough(source);
    const before = this.#outcome.before(source);
    const unlinked = links.filter((link) => {
      const brought = before.broughtBy(link);
      const isNeeded = brought.flatMap((one) => this.#outcome.successorsOf(one)).some(({ name }) => needed.has(name));
      return !isNeeded && brought.some(({ name }) => before.needed.has(name));
    });
    return { definitions: own, unlinked, held };
  }

  #forTemplate(source: SourceDocument, all: readonly SyntaxNode[]): Contents {
    const own = this.#withoutLostFragments(source, all);
    const before = this.#outcome.before(source);
    const links = this.#outcome.linksOf(source);
    // A template may do no more than join an operation with its fragments.
    const roots = [...own, ...links.flatMap((link) => this.#broughtBy(link)).filter(isOperation)];
    const needed = closureOf(...roots);
    const neededNames = fragmentNames(needed);
    const isRequest = roots.some(isOperation);
    const mayUseAny = roots.some(isOpenEnded);
    const wasNeeded = (name: string): boolean => before.needed.has(name) || before.joinedNeeds.has(name);

    const unlinked = links.filter((link) => {
      const brought = this.#broughtBy(link);
      const used = brought.filter(({ name }) => neededNames.has(name));
      if (brought.length === 0) return before.broughtBy(link).length > 0;
      if (mayUseAny || brought.some(isOperation) || used.length === brought.length || !used.every(canBeCopied))
        return false;
      const wereNeeded = before
        .broughtBy(link)
        .filter((one) => homeOf(one) !== source)
        .map(({ name }) => wasNeeded(name));
      return isRequest
        ? this.#purpose === "send" || wereNeeded.every(Boolean)
        : used.length === 0 && wereNeeded.some(Boolean);
    });
    const linked = links.filter((link) => !unlinked.includes(link)).flatMap((link) => this.#broughtBy(link));
    const supplied = fragmentNames([...own, ...linked]);

    const member = this.#outcome.memberOf(source);
    const hasOpaqueLinks = this.#outcome.hasOpaqueLinks(source);
    const losesOpaqueLinks = unlinked.some(({ target }) =>
      [...this.#outcome.linkedFrom(target)].some((one) => this.#outcome.hasOpaqueLinks(one)),
    );
    const { stoodAlone } = before;
    // Without a plan, a template stays as it is.
    const mustStandAlone =
      this.#purpose === "send" && isRequest && !hasOpaqueLinks && this.#outcome.runOf(source).steps.length > 0;
    // Nothing takes repeats out of joined strings, so the template that joins them gets the one copy.
    const isPiece =
      member.found.template?.form === "string" &&
      !isRequest &&
      (member.found.isJoinedByCode || this.#outcome.isLinked(source));
    const copies = needed.filter((fragment) => {
      if (isPiece || isOperation(fragment) || supplied.has(fragment.name) || !canBeCopied(fragment)) return false;
      const name = sourceNameOf(fragment);
      const isNew = !wasNeeded(name);
      // Code may join plain strings in ways that cannot be seen here.
      const mayBeJoined = [member, this.#outcome.memberOf(homeOf(fragment))].every(
        ({ found }) => found.template?.form === "string",
      );
      // A new fragment comes along with the string that it was put in.
      const comesAlong =
        hasOpaqueLinks &&
        mayBeJoined &&
        this.#outcome
          .definitionsIn(homeOf(fragment))
          .some((one) => one.source && wasNeeded(sourceNameOf(one)) && !before.held.has(sourceNameOf(one)));
      if (comesAlong) return false;
      const wanted =
        (mustStandAlone && !mayBeJoined) ||
        before.held.has(name) ||
        losesOpaqueLinks ||
        (isNew && (stoodAlone || hasOpaqueLinks));
      return wanted && ["runtime", "gql.tada"].includes(this.#outcome.ownerOf(member));
    });
    return { definitions: [...own, ...copies], unlinked, held: uniqueByName([...own, ...copies, ...linked]) };
  }

  /** A request does not carry a fragment of its own document that it no longer uses, though others still do. */
  #withoutLostFragments(source: SourceDocument, own: readonly SyntaxNode[]): readonly SyntaxNode[] {
    const operations = own.filter(isOperation);
    if (this.#purpose === "write" || operations.length === 0 || operations.length === own.length) return own;
    const used = reachOf(...operations);
    if (own.every((one) => used.has(one)) || operations.some(isOpenEnded)) return own;
    const { sent } = this.#outcome.before(source);
    const reached = reachOf(...own.filter((one) => isOperation(one) || !sent.has(sourceNameOf(one))));
    return own.filter((one) => reached.has(one));
  }

  #broughtBy({ target, names }: ResolvedLink): readonly SyntaxNode[] {
    if (!names) return this.contentsOf(target).held;
    return closureOf(
      ...this.#outcome.documentOf(target).selections!.filter((one) => names.includes(sourceNameOf(one))),
    );
  }

  #namesNeededThrough(source: SourceDocument): Set<string> {
    if (!this.#neededThrough) {
      this.#neededThrough = new Map();
      for (const importer of this.#outcome.gathered.links.keys()) {
        const names = fragmentNames(closureOf(...this.#outcome.definitionsIn(importer)));
        for (const reached of this.#outcome.linkedFrom(importer)) {
          const all = this.#neededThrough.get(reached) ?? new Set<string>();
          for (const name of names) all.add(name);
          this.#neededThrough.set(reached, all);
        }
      }
    }
    return this.#neededThrough.get(source) ?? new Set();
  }
}

function uniqueByName(definitions: readonly SyntaxNode[]): SyntaxNode[] {
  const names = new Set<string>();
  return definitions.filter((one) => isOperation(one) || (!names.has(one.name) && names.add(one.name)));
}

/** An interpolation cannot leave the code that it belongs to. */
function canBeCopied(fragment: SyntaxNode): boolean {
  return !fragment.source?.holes && !usageOf(fragment).interpolated;
}
