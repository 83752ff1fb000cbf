import { fail } from "../../diagnostics/diagnostic.ts";
import { toAst } from "../../document/ast.ts";
import { homeOf, isOperation, typeOfAst, type Ast, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { skip, skipBack, topLevelDeletion, type TextChange } from "../../document/text/change.ts";
import type { Render } from "../../document/text/format.ts";
import { minify } from "../../document/text/minify.ts";
import { Writer } from "../../document/text/writer.ts";
import type { FoundDocument, Reference } from "../../source/found-document.ts";
import { toFileChanges } from "../../source/template.ts";
import type { Outcome } from "./edited-document.ts";
import type { Purpose } from "./needed-fragments.ts";

/**
 * The changes that a document needs in its file. `into` is the same document in another text of that file, such as a
 * bundler has after other plugins ran.
 */
export function changesIn(
  outcome: Outcome,
  source: SourceDocument,
  purpose: Purpose,
  into?: FoundDocument,
): TextChange[] {
  const found = into ?? outcome.memberOf(source).found;
  const document = outcome.documentOf(source);
  const { definitions, unlinked } = outcome.contentsOf(source, purpose);
  const isSame =
    !document.changed &&
    definitions.length === document.selections!.length &&
    definitions.every((one, index) => one === document.selections![index]);
  const render: Render = (node) => sentTextOf(outcome, node);
  const isCopySent = purpose === "send" && definitions.some((one) => homeOf(one) !== source);
  const changes = isSame
    ? []
    : new Writer(source, outcome.runOf(source).editor).changesFor(
        document,
        definitions,
        isCopySent ? render : undefined,
      );
  const listed: TextChange[] = [];
  for (const link of outcome.linksOf(source)) {
    const reference = found.references[link.index];
    if (!reference) continue;
    const [start, end] = reference.range;
    if (!unlinked.includes(link)) changes.push(...followRenames(outcome, link.target, reference, source.text));
    else if (reference.kind === "listed") listed.push({ start, end, text: "" });
    else
      changes.push(
        reference.kind === "import" ? lineDeletion(source.text, start, end) : topLevelDeletion(source.text, start, end),
      );
  }
  return [...toFileChanges(found, changes), ...listed];
}

/**
 * A definition's text in a bundle. graphql-tag takes out a repeated fragment only if the two differ in nothing but the
 * length of their white space, so each copy must read as the original does.
 */
export function sentTextOf(outcome: Outcome, definition: SyntaxNode): string {
  const home = homeOf(definition);
  if (!outcome.memberOf(home).found.template) return minify(toAst(definition));
  const writer = new Writer(home, outcome.runOf(home).editor);
  return writer.render(definition, writer.styleAt(0, false));
}

/** Whether the plan took all that the document was there for. */
export function isVacated(outcome: Outcome, source: SourceDocument, purpose: Purpose): boolean {
  const before = (source.ast.definitions as readonly Ast[]).filter(typeOfAst);
  const left = outcome.definitionsIn(source);
  if (before.length === 0) return purpose === "send" && joinsNothing(outcome, source);
  if (purpose === "write") return left.length === 0 && before.length === source.ast.definitions.length;
  return (
    left.length === 0 ||
    (before.some(({ operation }) => operation) && !left.some(isOperation) && !outcome.isLinked(source))
  );
}

/** The same for a template that only joins other documents. */
function joinsNothing(outcome: Outcome, source: SourceDocument): boolean {
  const links = outcome.linksOf(source);
  const { template } = outcome.memberOf(source).found;
  if (!template || links.length === 0 || source.ast.definitions.length > 0 || outcome.hasOpaqueLinks(source))
    return false;
  const brought = links.flatMap((link) => outcome.before(source).broughtBy(link));
  const { held } = outcome.contentsOf(source, "send");
  if (held.length === 0) return brought.length > 0;
  return brought.some(isOperation) && !held.some(isOperation) && !outcome.isLinked(source);
}

export function refuseVacated(source: SourceDocument): never {
  const start = source.ast.definitions[0]!.loc!.start;
  fail("emptied", "The plan leaves this document without definitions, and gqlex does not delete code.", {
    at: { file: source.file, offset: source.toFile(start) },
    remedy: "Delete it and its uses by hand, or narrow the plan.",
  });
}

/** `# import A, B from "…"` keeps naming its fragments after they were renamed or removed. */
function followRenames(
  outcome: Outcome,
  target: SourceDocument,
  { kind, names, range }: Reference,
  text: string,
): TextChange[] {
  if (kind !== "import" || !names) return [];
  const now = names.flatMap((name) => {
    const origin = (target.ast.definitions as readonly Ast[]).find((one) => !one.operation && one.name?.value === name);
    const left = outcome.definitionsIn(target);
    return origin
      ? outcome.successorsOf({ origin, source: target }).flatMap((one) => (left.includes(one) ? one.name : []))
      : name;
  });
  if (now.join() === names.join()) return [];
  if (now.length === 0) return [lineDeletion(text, ...range)];
  const [, head, list] = /^(#\s*import\s+\{?\s*)(.+?)\s*\}?\s+from/.exec(text.slice(...range))!;
  const start = range[0] + head!.length;
  return [{ start, end: start + list!.length, text: now.join(", ") }];
}

function lineDeletion(text: string, start: number, end: number): TextChange {
  const from = skipBack(text, start, " \t");
  return {
    start: from,
    end: from === 0 ? skip(text, end, "\r\n") : end + (/^(\r\n?|\n)/.exec(text.slice(end, end + 2))?.[0].length ?? 0),
    text: "",
  };
}
