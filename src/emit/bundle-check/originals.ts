import type { DefinitionNode } from "graphql";
import { toAst } from "../../document/ast.ts";
import { typeOfAst, type Ast, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Compilation } from "../../project/compilation.ts";
import { findDefinitions, printOf, readText, type Form, type FoundDefinition } from "./find-definitions.ts";

/** A definition that the plan changes or drops, as its source has it. */
export interface Original {
  readonly ast: Ast;
  readonly home: CompiledDocument;
}

/** All originals with one print. Equal ones in several files cannot be told apart in a bundle. */
export interface Sighting {
  readonly form: Form;
  readonly originals: readonly Original[];
}

/** The definitions that no bundle should hold as they are written. */
export class Originals {
  readonly #originals = new Map<string, Original[]>();
  readonly #results = new Map<string, SyntaxNode[]>();
  /** By form and name, then by print. They are made when a name is first seen. */
  readonly #sightings = new Map<string, Map<string | undefined, Sighting>>();

  constructor({ documents, definitions }: Compilation) {
    for (const { node } of definitions) append(this.#results, node.name, node);
    // A compiler's documents get a warning of their own.
    for (const home of documents.filter(({ isChanged, owner }) => isChanged && owner !== "compiler")) {
      for (const ast of (home.source.ast.definitions as readonly Ast[]).filter(typeOfAst))
        append(this.#originals, ast.name?.value ?? "", { ast, home });
    }
  }

  /** Those in the code. The same definition in the same form gives the same object each time. */
  findIn(code: string): Set<Sighting> {
    const found = new Set<Sighting>();
    for (const one of this.#originals.size > 0 ? findDefinitions(code, this.#originals) : []) {
      const sighting = this.sightingOf(one);
      if (sighting) found.add(sighting);
    }
    return found;
  }

  sightingOf({ form, name, print }: FoundDefinition): Sighting | undefined {
    return this.#sightingsOf(form, name).get(print);
  }

  /** An original whose print is that of any result is left out: the plan kept it, or changed what a print does not show. */
  #sightingsOf(form: Form, name: string): Map<string | undefined, Sighting> {
    let sightings = this.#sightings.get(`${form} ${name}`);
    if (sightings) return sightings;
    this.#sightings.set(`${form} ${name}`, (sightings = new Map()));
    const results = new Set(this.#results.get(name)?.map((node) => printOf(toAst(node), form)));
    for (const original of this.#originals.get(name) ?? []) {
      const print = printOf(original.ast as DefinitionNode, form);
      if (results.has(print)) continue;
      for (const one of new Set([print, form === "text" ? printAsWritten(original) : undefined]))
        sightings.set(one, { form, originals: [...(sightings.get(one)?.originals ?? []), original] });
    }
    return sightings;
  }
}

/** With its interpolations, where it has any. */
function printAsWritten({ ast, home: { source, file } }: Original): string | undefined {
  return source.interpolations && readText(file.text, source.toFile(ast.loc!.start));
}
