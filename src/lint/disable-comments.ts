import type { SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";
import { STRING_OR_COMMENT, type SourceDocument } from "../document/source-document.ts";
import { reportedNodeOf } from "./finding.ts";

/** A comment that turns rules off, and the range of the document's text that it does so for. */
interface Exception {
  /** None stands for all. */
  readonly ids: readonly string[];
  readonly start: number;
  readonly end: number;
}

/** What follows ` --` is a reason. */
const COMMENT = /^#\s*gqlex-disable(-next-line)?(?=\s|$)(.*?)(?:\s--(?:\s.*)?)?$/;
/** From the end of a comment: further lines of comments, so that several can stand above one line, and then that line. */
const NEXT_LINE = /(?:(?:\r\n?|\n)[ \t]*#[^\r\n]*)*(?:\r\n?|\n)?[^\r\n]*/y;

const known = new WeakMap<SourceDocument, readonly Exception[]>();

/** Whether `# gqlex-disable` in the node's document, or `# gqlex-disable-next-line` above its first line, names the rule. */
export function isDisabled(id: string, node: SyntaxNode): boolean {
  const { source, origin } = reportedNodeOf(node);
  const offset = origin.loc?.start ?? 0;
  return exceptionsOf(source).some(
    ({ ids, start, end }) => start <= offset && offset < end && (ids.length === 0 || ids.includes(id)),
  );
}

/** Whether a comment turns any rule off for the whole document. */
export function isDisabledInDocument(source: SourceDocument): boolean {
  return exceptionsOf(source).some(({ end }) => end === Infinity);
}

/**
 * Whether an edit of a file leaves each `# gqlex-disable-next-line` above all the names that it stood above, except for
 * those that the edit takes out of the file. Otherwise the next fix would take what the comment was written for.
 */
export function keepsSparedLines(before: string, after: string): boolean {
  if (!before.includes("gqlex-disable-next-line")) return true;
  const [old, now] = [sparedNamesIn(before), sparedNamesIn(after)];
  const [inOld, inNew] = [countsOf(namesIn(before)), countsOf(namesIn(after))];
  return [...old].every(([comment, names]) => {
    const kept = countsOf(now.get(comment) ?? []);
    const lostBy = (name: string): number => inOld.get(name)! - (inNew.get(name) ?? 0);
    return (
      now.has(comment) &&
      [...countsOf(names)].every(([name, count]) => count - (kept.get(name) ?? 0) <= Math.max(lostBy(name), 0))
    );
  });
}

/** For the text of each such comment in a file, the names on the lines that it stands above. */
function sparedNamesIn(text: string): Map<string, string[]> {
  const spared = new Map<string, string[]>();
  for (const { 0: comment, index } of text.matchAll(/#\s*gqlex-disable-next-line.*/g)) {
    NEXT_LINE.lastIndex = index + comment.length;
    const line = NEXT_LINE.exec(text)![0].replace(STRING_OR_COMMENT, "");
    for (const name of namesIn(line)) append(spared, comment.trim(), name);
  }
  return spared;
}

function namesIn(text: string): string[] {
  return text.match(/\b[_A-Za-z]\w*/g) ?? [];
}

function countsOf(names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

function exceptionsOf(source: SourceDocument | undefined): readonly Exception[] {
  if (!source) return [];
  if (!known.has(source)) known.set(source, exceptionsIn(source.text));
  return known.get(source)!;
}

function exceptionsIn(text: string): Exception[] {
  if (!text.includes("gqlex-disable")) return [];
  return [...text.matchAll(STRING_OR_COMMENT)].flatMap(({ 0: comment, index }) => {
    const [isException, isForLine, list] = COMMENT.exec(comment) ?? [];
    if (!isException) return [];
    const ids = list!.split(/[\s,]+/).filter(Boolean);
    if (!isForLine) return { ids, start: 0, end: Infinity };
    const start = (NEXT_LINE.lastIndex = index + comment.length);
    return { ids, start, end: start + NEXT_LINE.exec(text)![0].length };
  });
}
