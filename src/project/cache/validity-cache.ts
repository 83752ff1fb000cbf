import { print, type ASTNode } from "graphql";
import { toAst } from "../../document/ast.ts";
import { valueKey } from "../../document/conflicts.ts";
import { homeOf, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { usageOf } from "../../document/usage.ts";
import type { Validity } from "../../plan/check/with-schema.ts";
import { Run } from "../../plan/run/run.ts";

/**
 * Keeps the definitions that passed an earlier compile, so that the next validates only what an edit can have
 * affected. The keys are parsed nodes, of which a changed file gets new ones.
 */
export class ValidityCache implements Validity {
  readonly #valid = new Map<object, SyntaxNode>();

  unknownAmong(definitions: readonly SyntaxNode[]): readonly SyntaxNode[] {
    const compared = new Map<SyntaxNode, SyntaxNode | false>();

    function isUnchanged(now: SyntaxNode | undefined, then: SyntaxNode | undefined): boolean {
      if (!now || !then) return now === then;
      if (compared.has(now)) return compared.get(now) === then;
      const { spreads } = usageOf(then);
      const isSame =
        wasAlike(now, then) &&
        isAlike(now, then) &&
        usageOf(now).spreads.every(({ targets }, index) => isUnchanged(targets[0], spreads[index]!.targets[0]));
      compared.set(now, isSame && then);
      return isSame;
    }

    return definitions.filter((definition) => !isUnchanged(definition, this.#valid.get(definition.origin)));
  }

  remember(definitions: readonly SyntaxNode[]): void {
    for (const definition of definitions) this.#valid.set(definition.origin, definition);
  }

  /** Evicts the entries from other runs than these, so that their trees can be garbage collected. */
  keepOnly(runs: ReadonlyMap<SourceDocument, Run>): void {
    for (const [origin, definition] of this.#valid) {
      const source = homeOf(definition);
      if (runs.get(source)?.treeOf(source) !== definition.parent) this.#valid.delete(origin);
    }
  }
}

/** Errors from before the plan are ignored, so equal results are equally valid only if their sources were equal too. */
function wasAlike(a: SyntaxNode, b: SyntaxNode): boolean {
  return (
    a.origin === b.origin || (!a.changed && !b.changed) || print(a.origin as ASTNode) === print(b.origin as ASTNode)
  );
}

function isAlike(a: SyntaxNode, b: SyntaxNode): boolean {
  if (a.origin === b.origin && !a.changed && !b.changed) return true;
  if (a.type !== b.type || a.name !== b.name || a.alias !== b.alias) return false;
  // These have parts without nodes in the tree: a type, a default, a type condition.
  const mayDiffer = a.origin !== b.origin || a.overrides !== b.overrides;
  if (mayDiffer && (a.type === "var" || a.type === "frag")) return print(toAst(a)) === print(toAst(b));
  return (
    (a.value === b.value || valueKey(a.value!) === valueKey(b.value!)) &&
    areAlike(a.variables, b.variables) &&
    areAlike(a.arguments, b.arguments) &&
    areAlike(a.directives, b.directives) &&
    areAlike(a.selections, b.selections)
  );
}

function areAlike(a: readonly SyntaxNode[] | undefined, b: readonly SyntaxNode[] | undefined): boolean {
  if (a === b) return true;
  if (a?.length !== b?.length) return false;
  for (let index = 0; index < a!.length; index++) if (!isAlike(a![index]!, b![index]!)) return false;
  return true;
}
