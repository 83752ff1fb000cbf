import type { ASTNode, ASTVisitor } from "graphql";

type Handler = (node: ASTNode, ...rest: unknown[]) => unknown;
interface Handlers {
  readonly enter?: Handler | undefined;
  readonly leave?: Handler | undefined;
}

/**
 * `visitInParallel` for rules that edit nothing. That asks each of thirty rules about every node, and this only those that
 * handle the node's kind. A rule that returns false for a node is not called below it.
 */
export function mergeVisitors(visitors: readonly ASTVisitor[]): ASTVisitor {
  const rules = visitors.map((visitor) => ({ visitor, skipped: undefined as ASTNode | undefined }));
  const byKind = new Map<string, (Handlers & { rule: (typeof rules)[number] })[]>();
  function handlersOf({ kind }: ASTNode): NonNullable<ReturnType<typeof byKind.get>> {
    let handlers = byKind.get(kind);
    if (handlers) return handlers;
    handlers = rules.flatMap((rule) => {
      const given = (rule.visitor as Record<string, Handler | Handlers>)[kind] ?? (rule.visitor as Handlers);
      const { enter, leave }: Handlers = typeof given === "function" ? { enter: given } : given;
      return enter || leave ? { rule, enter, leave } : [];
    });
    byKind.set(kind, handlers);
    return handlers;
  }
  return {
    enter(node, key, parent, path, ancestors): void {
      const handlers = handlersOf(node);
      for (let index = 0; index < handlers.length; index++) {
        const { rule, enter } = handlers[index]!;
        if (!rule.skipped && enter?.(node, key, parent, path, ancestors) === false) rule.skipped = node;
      }
    },
    leave(node, key, parent, path, ancestors): void {
      const handlers = handlersOf(node);
      for (let index = 0; index < handlers.length; index++) {
        const { rule, leave } = handlers[index]!;
        if (!rule.skipped) leave?.(node, key, parent, path, ancestors);
        else if (rule.skipped === node) rule.skipped = undefined;
      }
    },
  };
}
