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
  /** The originals' prints, by form and name. */
  readonly #prints = new Map<string, Set<string | undefined>>();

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
    const key = `${form} ${name}`;
    if (!this.#prints.has(key))
      this.#prints.set(key, new Set(this.#originals.get(name)?.flatMap((original) => printsOf(original, form))));
    // Most of what a bundle holds are results, and then no result need be printed.
    return this.#prints.get(key)!.has(print) ? this.#sightingsOf(form, name).get(print) : undefined;
  }

  /** An original whose print is that of any result is left out: the plan kept it, or changed what a print does not show. */
  #sightingsOf(form: Form, name: string): Map<string | undefined, Sighting> {
    let sightings = this.#sightings.get(`${form} ${name}`);
    if (sightings) return sightings;
    this.#sightings.set(`${form} ${name}`, (sightings = new Map()));
    const results = new Set(this.#results.get(name)?.map((node) => printOf(toAst(node), form)));
    for (const original of this.#originals.get(name) ?? []) {
      const prints = printsOf(original, form);
      if (results.has(prints[0])) continue;
      for (const one of new Set(prints))
        sightings.set(one, { form, originals: [...(sightings.get(one)?.originals ?? []), original] });
    }
    return sightings;
  }
}

/** A parsed definition lasts until its file changes, so these serve many builds. */
const known = { text: new WeakMap<Ast, Prints>(), ast: new WeakMap<Ast, Prints>() };
type Prints = readonly [parsed: string | undefined, asWritten: string | undefined];

function printsOf(original: Original, form: Form): Prints {
  const { ast } = original;
  if (!known[form].has(ast))
    known[form].set(ast, [
      printOf(ast as DefinitionNode, form),
      form === "text" ? printAsWritten(original) : undefined,
    ]);
  return known[form].get(ast)!;
}

/** With its interpolations, where it has any. */
function printAsWritten({ ast, home: { source, file } }: Original): string | undefined {
  return source.interpolations && readText(file.text, source.toFile(ast.loc!.start));
}
