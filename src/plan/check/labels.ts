import { blame } from "../../document/blame.ts";
import type { Editor } from "../../document/editor.ts";
import { describe, forEachNode, isSpread, stringArgumentOf, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { closureOf, dependentsOf } from "../../document/usage.ts";
import { writtenAs } from "../../document/edit-log.ts";

/** Refuses a label that the plan put on two `@defer` or `@stream` of one request. A client tells the parts by it. */
export function checkLabels(changed: readonly SyntaxNode[], editor: Editor): void {
  const { program, log } = editor;
  if (program.named("defer").length + program.named("stream").length === 0) return;
  let before: Map<object, SyntaxNode> | undefined;
  for (const root of dependentsOf(changed)) {
    for (const [label, directives] of root.removed || isSpread(root) ? [] : labelsIn(root)) {
      if (directives.length < 2) continue;
      const { origin } = writtenAs(root, log);
      const old = (before ??= new Map(program.beforeEdits().definitions.map((one) => [one.origin, one]))).get(origin);
      if (old && (labelsIn(old).get(label)?.length ?? 0) >= directives.length) continue;
      editor.beginStep(directives.map(blame).findLast(Boolean));
      const message = `The plan gives ${describe(root)} the label "${label}" twice, and a server refuses that.`;
      editor.refuse("invalid", directives.at(-1)!, message, "Remove the label first, or leave this out of the path.");
    }
  }
}

function labelsIn(root: SyntaxNode): Map<string, SyntaxNode[]> {
  const labels = new Map<string, SyntaxNode[]>();
  for (const definition of closureOf(root)) {
    forEachNode(definition, (node) => {
      const isIncremental = node.type === "direc" && (node.name === "defer" || node.name === "stream");
      const label = isIncremental ? stringArgumentOf(node, "label") : undefined;
      if (label !== undefined) append(labels, label, node);
    });
  }
  return labels;
}
