import type { Node } from "@babel/types";
import { fail } from "../../diagnostics/diagnostic.ts";
import { editedCodeOf, type EditedScript } from "../../emit/edit-script.ts";
import type { BabelApi, BabelFile, NodePath } from "./babel-api.ts";

/** Makes a script's edits in its AST, which Metro has parsed before any plugin runs. */
export function editTemplates(
  { templates, blocks }: EditedScript,
  mark: string,
  { code, path: program, opts }: BabelFile,
  { template, types }: BabelApi,
): void {
  const pending = new Map(templates.map((edit) => [edit.range.join(), edit]));
  const parserOptions = { plugins: opts.parserOpts?.plugins ?? [], errorRecovery: true };
  program.traverse({
    Expression(path: NodePath) {
      const key = rangeOf(path.node);
      const edit = pending.get(key);
      if (!edit) return;
      pending.delete(key);
      const { loc } = path.node;
      path.replaceWith(Object.assign(template.expression.ast(editedCodeOf(edit, code), parserOptions), { loc }));
      path.skip();
    },
  });
  for (const { range } of pending.values()) {
    fail(
      "setup",
      "Another Babel plugin changed this template before gqlex saw it, so the plan cannot be applied to it.",
      {
        at: { file: { name: opts.filename!, text: code }, offset: range[0] },
        remedy: "List gqlex/babel first among the plugins.",
      },
    );
  }
  for (const { functions } of blocks) program.pushContainer("body", template.statements.ast(functions));
  if (mark) types.addComment(program.node, "trailing", mark.slice("/*".length, -"*/".length));
}

/** Hermes's parser gives `range` alone. */
function rangeOf({ start, end, range }: Node): string {
  return (typeof start === "number" ? [start, end] : (range ?? [])).join();
}
