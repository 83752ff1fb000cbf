import type { SyntaxNode } from "../node.ts";

/** Remembers the definitions in which `operationRules` found nothing, so that they are not validated again. */
export interface ValidationMemo {
  /**
   * Calls `validate` with those of the definitions that are not known to pass and the fragments that these need, in the
   * given order, and returns its findings. The definitions include their fragments, each name once.
   */
  validateUnknown<Finding extends { readonly nodes: readonly SyntaxNode[] }>(
    definitions: readonly SyntaxNode[],
    validate: (definitions: readonly SyntaxNode[]) => Finding[],
  ): Finding[];
  /** Stores what is new, after a validation of so many definitions. */
  save(count: number): void;
}
