// Variables that text which gqlex cannot see may use or declare: an unknown interpolation, or an unknown fragment.

import type { Editor } from "../../document/editor.ts";
import { isOperation, type SyntaxNode } from "../../document/node.ts";
import {
  isUnknownSpread,
  mayDeclareVariablesUnseen,
  mayUseVariablesUnseen,
  reachOf,
  unseenUsersOf,
  usageOf,
} from "../../document/usage.ts";

export class UnseenVariables {
  readonly #editor: Editor;
  /** For each operation, what may have used its variables before the plan ran. */
  readonly #users = new Map<SyntaxNode, readonly object[]>();

  constructor(editor: Editor) {
    this.#editor = editor;
    const { program } = editor;
    if (!program.hasInterpolations && !program.spreads.some(isUnknownSpread)) return;
    for (const operation of program.definitions.filter((one) => isOperation(one) && one.variables.length > 0))
      this.#users.set(operation, unseenUsersOf(operation));
  }

  /** Whether the plan took out unseen text, which may have been the only use of any variable. */
  hasLostUser(owner: SyntaxNode): boolean {
    const before = this.#users.get(owner) ?? [];
    const now = new Set<object>(before.length > 0 ? unseenUsersOf(owner) : []);
    return before.some((one) => !now.has(one));
  }

  /**
   * Warns where the result is valid only if the unseen text suits it. `kept` lost their last visible use, and `undeclared`
   * are the names without a visible declaration that did.
   */
  check(owner: SyntaxNode, kept: readonly SyntaxNode[], undeclared: readonly string[]): void {
    const editor = this.#editor;
    const mayUse = !!this.#users.get(owner)?.length && mayUseVariablesUnseen(owner);
    const declared = new Set(owner.variables.map(({ name }) => name));
    editor.beginStep(owner.step);
    for (const { variable } of mayUse ? (owner.origin.variableDefinitions ?? []) : []) {
      if (declared.has(variable.name.value)) continue;
      const message = `The plan removes "$${variable.name.value}", which text that gqlex cannot see may use.`;
      editor.warn("interpolation", owner, message, "Check the interpolations and unknown fragments here.");
    }
    editor.beginStep(undefined);
    for (const name of mayDeclareVariablesUnseen(owner) ? undeclared : []) {
      const message = `Variable "$${name}" lost its last use, and an interpolation may still declare it.`;
      editor.warn("interpolation", owner, message, "A server refuses an unused variable. Remove it by hand.");
    }
    if (kept.length > 0) warnOfUnusedVariables(kept, owner, editor);
  }
}

function warnOfUnusedVariables(variables: readonly SyntaxNode[], owner: SyntaxNode, editor: Editor): void {
  const unknown = [...reachOf(owner)].flatMap((one) => usageOf(one).spreads).find(isUnknownSpread);
  const user = unknown ? `the unknown fragment "${unknown.name}"` : "text that gqlex cannot see";
  const remedy = unknown
    ? 'Add the fragment\'s file to "documents". If it does not use the variable, remove that by hand.'
    : "A server refuses an unused variable. If the interpolation does not use it, remove it by hand.";
  for (const variable of variables)
    editor.warn(
      unknown ? "unknown-fragment" : "interpolation",
      variable,
      `Variable "$${variable.name}" lost its last use, and stays since ${user} may use it.`,
      remedy,
    );
}
