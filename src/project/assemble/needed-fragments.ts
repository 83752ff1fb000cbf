import { isOperation, typeOfAst, type Ast, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { closureOf, reachOf } from "../../document/usage.ts";
import { uniqueByName, type Contents, type ContentsOf, type Purpose } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";
import { withFileImports } from "./file-imports.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";
import { templateContents } from "./template-contents.ts";

/**
 * Gives each document of a program exactly the fragments that it needs after the plan: a server refuses one that is
 * missing, and one that is unused. A document is worked out when it is first asked for.
 */
export class NeededFragments {
  readonly purpose: Purpose;
  readonly #documents: readonly EditedDocument[];
  readonly #contents = new Map<EditedDocument, Contents>();
  #filesWithImports: EditedDocument[] | undefined;
  #neededByImporters: Map<EditedDocument, ReadonlySet<string>[]> | undefined;

  constructor(documents: readonly EditedDocument[], purpose: Purpose) {
    this.#documents = documents;
    this.purpose = purpose;
  }

  readonly contentsOf: ContentsOf = (document) => {
    let contents = this.#contents.get(document);
    if (contents) return contents;
    const { definitions, source, found, run } = document;
    // Stored first, so that an import cycle ends here with the document's own definitions.
    this.#contents.set(document, (contents = { definitions, droppedImports: [], addedImports: [], held: definitions }));
    // In a bundle such a document is null, and brings nothing of what it imports.
    const isEmptied = definitions.length === 0 && (source.ast.definitions as readonly Ast[]).some(typeOfAst);
    if (this.purpose === "send" ? isEmptied : !run.log.hasRelinked) return contents;

    const own =
      this.purpose === "send" && !source.isConstant ? withoutLostFragments(definitions, document) : definitions;
    contents = found.template
      ? templateContents(document, own, this.purpose, this.contentsOf)
      : this.#fileContents(document, own);
    this.#contents.set(document, contents);
    return contents;
  };

  /** A `.graphql` file gets no copies: its module imports what it needs, and `--write` edits its `#import` lines. */
  #fileContents(document: EditedDocument, own: readonly SyntaxNode[]): Contents {
    const { imports, source, run } = document;
    const hadOperations = source.ast.definitions.some(({ kind }) => kind === "OperationDefinition");
    const passedOn =
      hadOperations || imports.length === 0 ? [] : document.original.imported.flatMap((one) => run.successorsOf(one));
    const held = closureOf(uniqueByName([...own, ...passedOn]));
    const contents = { definitions: own, droppedImports: [], addedImports: [], held };
    if (this.purpose === "send" || !document.found.isOwn) return contents;
    this.#filesWithImports ??= this.#documents.filter(
      ({ found }) => found.isOwn && !found.template && found.references[0],
    );
    const [neededThrough, model] = [this.#namesNeededThrough(document), this.#filesWithImports[0]];
    return withFileImports(document, contents, { neededThrough, model, contentsOf: this.contentsOf });
  }

  /** The fragments that a file needs, or any file that imports it and so may rely on its imports. */
  #namesNeededThrough(document: EditedDocument): Pick<ReadonlySet<string>, "has"> {
    if (!this.#neededByImporters) {
      this.#neededByImporters = new Map();
      for (const importer of this.#documents.filter(({ imports }) => imports.length > 0)) {
        const names = fragmentNames(closureOf(importer.definitions));
        for (const reached of importer.withImports) {
          append(this.#neededByImporters, reached, names);
        }
      }
    }
    const all = this.#neededByImporters.get(document) ?? [];
    return { has: (name) => all.some((names) => names.has(name)) };
  }
}

/** Leaves out the document's own fragments that its operations no longer use, even if other documents still do. */
function withoutLostFragments(own: readonly SyntaxNode[], document: EditedDocument): readonly SyntaxNode[] {
  const operations = own.filter(isOperation);
  if (operations.length === 0 || operations.length === own.length) return own;
  const used = reachOf(operations);
  if (own.every((one) => used.has(one)) || operations.some(document.run.isOpenEnded)) return own;
  const { sent } = document.original;
  const reached = reachOf(own.filter((one) => isOperation(one) || !sent.has(sourceNameOf(one))));
  return own.filter((one) => reached.has(one));
}
