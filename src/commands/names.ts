// Makes and checks the names that commands give to nodes.

import type { Editor } from "../document/editor.ts";
import { nameAfterFile } from "../document/file-names.ts";
import { cached } from "../document/maps.ts";
import { describe, homeOf, type SyntaxNode } from "../document/node.ts";

export function isName(text: string): boolean {
  return /^[_A-Za-z]\w*$/.test(text);
}

/** Fills in `{name}` and `{file}` for one match. */
export function nameFor(pattern: string, match: SyntaxNode, editor: Editor): string {
  const name = pattern.replace(/\{(name|file)\}/g, (_, key) =>
    key === "name" ? match.name : nameAfterFile(homeOf(match).file.name),
  );
  if (!isName(name) || (name === "on" && (match.type === "frag" || match.type === "fragsprd"))) {
    editor.refuse(
      "unsuited",
      match,
      `"${pattern}" gives "${name}", which cannot name ${describe(match)}.`,
      "Choose another name.",
    );
  }
  return name;
}

export function refuseTaken(node: SyntaxNode, other: SyntaxNode, editor: Editor): never {
  const message = `The name "${other.name}" is taken by ${describe(other)} in ${homeOf(other).file.name}.`;
  editor.refuse("name-taken", node, message, "Choose another name, or rename the other first.");
}

/** Refuses operations and fragments that the plan has just added under a name that is taken. */
export function checkNewDefinitions(nodes: readonly SyntaxNode[], editor: Editor): void {
  for (const node of nodes) {
    if (node.parent!.type !== "doc" || !node.name) continue;
    const other = editor.program.namesakes(node.name, node, node.type === "frag")[0];
    if (other) refuseTaken(node, other, editor);
    // A plan may add the fragment that a spread lacks.
    if (node.type === "frag") refuseCapture(node, editor, ({ targets }) => targets.length === 0);
  }
}

/** Refuses a fragment's new name if a spread of that name means another fragment, such as one of another package. */
export function refuseCapture(
  fragment: SyntaxNode,
  editor: Editor,
  isMeantForIt = ({ source, targets }: SyntaxNode): boolean => !source && targets.length === 0,
): void {
  const { program } = editor;
  // Spreads share both their targets and what they would resolve to.
  const compared = new Map<readonly SyntaxNode[], Set<readonly SyntaxNode[]>>();
  const isRenamed = new Map<readonly SyntaxNode[], boolean>();
  for (const spread of program.named(fragment.name)) {
    const { type, targets } = spread;
    if (type !== "fragsprd" || cached(isRenamed, targets, () => targets.some(({ name }) => name !== spread.name)))
      continue;
    if (isMeantForIt(spread)) continue;
    const resolved = program.resolve(fragment.name, spread);
    const known = cached(compared, targets, () => new Set());
    if (known.has(resolved)) continue;
    known.add(resolved);
    const meant = new Set(targets);
    if (resolved.every((one) => meant.has(one))) continue;
    const message = `Under the name "${fragment.name}", this spread would lead to another fragment than it does now.`;
    editor.refuse("name-taken", spread, message, "Choose another name.");
  }
}
