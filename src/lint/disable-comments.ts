import type { SyntaxNode } from "../document/node.ts";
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
  if (!source) return false;
  if (!known.has(source)) known.set(source, exceptionsIn(source.text));
  const offset = origin.loc?.start ?? 0;
  return known
    .get(source)!
    .some(({ ids, start, end }) => start <= offset && offset < end && (ids.length === 0 || ids.includes(id)));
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
