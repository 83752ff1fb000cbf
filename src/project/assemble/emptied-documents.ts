import { isOperation, typeOfAst, type Ast } from "../../document/node.ts";
import type { EditedDocument } from "./edited-document.ts";
import type { NeededFragments } from "./needed-fragments.ts";

/**
 * Whether the plan left the document without definitions or, in a bundle, removed all operations of one that nothing
 * imports. A bundle then has `null`, and `--write` refuses.
 */
export function isEmptied(document: EditedDocument, fragments: NeededFragments): boolean {
  const { source, definitions: left } = document;
  const before = (source.ast.definitions as readonly Ast[]).filter(typeOfAst);
  if (before.length === 0) return fragments.purpose === "send" && hasNothingToJoin(document, fragments);
  if (fragments.purpose === "write") return left.length === 0 && before.length === source.ast.definitions.length;
  const lostItsOperations = before.some(({ operation }) => operation) && !left.some(isOperation);
  return left.length === 0 || (lostItsOperations && !document.isImported);
}

/** `isEmptied` for a template that consists only of interpolated documents. */
function hasNothingToJoin(document: EditedDocument, fragments: NeededFragments): boolean {
  const { imports, found, source } = document;
  if (!found.template || imports.length === 0 || source.ast.definitions.length > 0 || document.hasOpaqueImports)
    return false;
  const brought = imports.flatMap((one) => document.original.broughtBy(one));
  const { held } = fragments.contentsOf(document);
  if (held.length === 0) return brought.length > 0;
  return brought.some(isOperation) && !held.some(isOperation) && !document.isImported;
}
