// The meaning of `# import` in SDL, as graphql-import gave it.

import { isExecutableDefinitionNode, parse, visit, type DefinitionNode, type NameNode } from "graphql";
import { collect, fail, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { append } from "../../document/program.ts";
import { printIntrospection, readIntrospection } from "./introspection.ts";
import { parseSdl, type SchemaImport, type SchemaText } from "./schema-text.ts";

type Definition = DefinitionNode & {
  readonly name?: NameNode;
  readonly fields?: readonly { readonly name: NameNode }[];
  readonly interfaces?: readonly { readonly name: NameNode }[];
};

/**
 * All definitions of these texts, and those that they import, with the types that these need in turn. Imported ones come
 * first, so that the importing file can redefine their fields.
 */
export function definitionsOfSchema(texts: readonly SchemaText[], withLocations: boolean): DefinitionNode[] {
  const problems: Diagnostic[] = [];
  const parsed = new Map<SchemaText, readonly Definition[]>();
  for (const text of withImported(texts))
    parsed.set(text, collect(problems, () => parseText(text, withLocations)) ?? []);
  throwErrors(problems);
  if (texts.every(({ imports }) => imports.length === 0)) return texts.flatMap((text) => parsed.get(text)!);

  const selection = new Selection(parsed);
  for (const { imports } of parsed.keys()) for (const one of imports) collect(problems, () => selection.check(one));
  throwErrors(problems);
  for (const text of texts) for (const name of selection.namesIn(text)) selection.take(text, name);
  const imported = [...parsed.keys()].filter((text) => !texts.includes(text)).toReversed();
  return [...imported, ...texts].flatMap((text) => selection.takenFrom(text));
}

/** These texts and all that they import, directly or not. */
export function withImported(
  texts: readonly SchemaText[],
  follows: (one: SchemaImport) => boolean = () => true,
): Set<SchemaText> {
  const all = new Set(texts);
  for (const { imports } of all) for (const { from } of imports.filter(follows)) all.add(from);
  return all;
}

function parseText(text: SchemaText, withLocations: boolean): readonly Definition[] {
  if (!text.isJson) return parseSdl(text, withLocations).filter((one) => !isExecutableDefinitionNode(one));
  return parse(printIntrospection(readIntrospection(text).result), { noLocation: true }).definitions;
}

const WHOLE = "*";

/** The definitions, or single fields of them, that a schema takes from its files. */
class Selection {
  readonly #parsed: ReadonlyMap<SchemaText, readonly Definition[]>;
  readonly #byName = new Map<SchemaText, Map<string, Definition[]>>();
  readonly #implementers = new Map<SchemaText, Map<string, string[]>>();
  readonly #asked = new Map<SchemaText, Set<string>>();
  readonly #taken = new Map<Definition, Set<string>>();

  constructor(parsed: ReadonlyMap<SchemaText, readonly Definition[]>) {
    this.#parsed = parsed;
    for (const [text, definitions] of parsed) {
      const [byName, implementers] = [new Map<string, Definition[]>(), new Map<string, string[]>()];
      for (const one of definitions) {
        append(byName, nameOf(one), one);
        for (const { name } of one.interfaces ?? []) append(implementers, name.value, nameOf(one));
      }
      this.#byName.set(text, byName);
      this.#implementers.set(text, implementers);
      this.#asked.set(text, new Set());
    }
  }

  /** The names that a text defines or imports. */
  namesIn(start: SchemaText): Set<string> {
    const texts = [...withImported([start], ({ names }) => !names)];
    return new Set(
      texts.flatMap((text) => [
        ...this.#byName.get(text)!.keys(),
        ...text.imports.flatMap(({ names = [] }) => names.map((name) => name.split(".")[0]!)),
      ]),
    );
  }

  check({ from, names = [], at }: SchemaImport): void {
    const texts = [...withImported([from])];
    for (const name of names) {
      const [type = "", field = WHOLE] = name.split(".");
      const definitions = texts.flatMap((text) => this.#byName.get(text)!.get(type) ?? []);
      const fields = definitions.flatMap((one) => one.fields ?? []).map((one) => one.name.value);
      if (definitions.length > 0 && (field === WHOLE || fields.includes(field))) continue;
      const remedy = definitions.length > 0 ? suggest(field, fields) : suggest(type, this.namesIn(from));
      fail("schema", `${from.file.name} does not define "${name}".`, { at, remedy: remedy || "Correct the import." });
    }
  }

  /** Takes what a name means in a text, and all that this refers to. Without recursion, since such chains are long. */
  take(start: SchemaText, first: string): void {
    const pending: [SchemaText, string, string][] = [[start, first, WHOLE]];
    for (const [text, name, field] of pending) {
      const asked = this.#asked.get(text)!;
      if (asked.has(`${name}.${field}`)) continue;
      asked.add(`${name}.${field}`);

      const own = this.#byName.get(text)!.get(name) ?? [];
      for (const definition of own) {
        this.#taken.set(definition, (this.#taken.get(definition) ?? new Set<string>()).add(field));
        for (const used of namesUsedBy(withFields(definition, new Set([field])))) pending.push([text, used, WHOLE]);
      }
      for (const implementer of this.#implementers.get(text)!.get(name) ?? []) pending.push([text, implementer, WHOLE]);

      const offers = text.imports.flatMap(({ from, names = [name] }) =>
        names.flatMap((one) => {
          const [type, offered = WHOLE] = one.split(".");
          return type === name ? { from, offered } : [];
        }),
      );
      for (const { from, offered } of offers)
        if ([offered, WHOLE].includes(field) || offered === WHOLE)
          pending.push([from, name, field === WHOLE ? offered : field]);
      // A file may use a type that came only as a dependency of one that it names.
      if (own.length === 0 && offers.length === 0)
        for (const { from } of text.imports) pending.push([from, name, field]);
    }
  }

  takenFrom(text: SchemaText): Definition[] {
    return this.#parsed
      .get(text)!
      .flatMap((one) => (this.#taken.has(one) ? withFields(one, this.#taken.get(one)!) : []));
  }
}

function nameOf({ name }: Definition): string {
  return name?.value ?? "schema";
}

function withFields(definition: Definition, names: ReadonlySet<string>): Definition {
  if (names.has(WHOLE)) return definition;
  return { ...definition, fields: definition.fields?.filter(({ name }) => names.has(name.value)) } as Definition;
}

function namesUsedBy(definition: Definition): Set<string> {
  const names = new Set<string>();
  const note = ({ name }: { readonly name: NameNode }): void => void names.add(name.value);
  visit(definition, { NamedType: note, Directive: note });
  return names;
}
