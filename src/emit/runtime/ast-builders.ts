// The functions that emitted code builds its ASTs with, in a fraction of the bytes of JSON. They run in users' bundles:
// the build minifies each one by itself, under the short name that the last statement gives it. So this file holds only
// function declarations, which can stand at the end of a user's module, and imports only what the build copies with
// them. A list that is left out of a call is passed as 0.
import { lazyDocument as $lazyDocument } from "../../document/lazy-document.ts";

interface Node {
  readonly kind: string;
  readonly name?: Node;
  readonly value?: unknown;
  readonly [member: string]: unknown;
}

/** A node, or "a:b" for a field and ".A" for a spread. */
type Selection = Node | string;

/** `texts` has the text of each definition, or 0 where `$print` can make it. */
interface Document {
  readonly definitions: Node[];
  readonly loc: { readonly source: { readonly texts: (string | 0)[] } };
}

function $name(value: string): Node {
  return { kind: "Name", value };
}

function $selectionSet(selections: Selection[]): Node {
  return {
    kind: "SelectionSet",
    selections: selections.map((one) => {
      if (typeof one !== "string") return one;
      return one[0] === "." ? { kind: "FragmentSpread", name: $name(one.slice(1)), directives: [] } : $field(one);
    }),
  };
}

/** `head` is "name" or "alias:name". */
function $field(head: string, selections?: Selection[] | 0, given?: Node[] | 0, directives?: Node[]): Node {
  const [key, name] = head.split(":") as [string, string?];
  return {
    kind: "Field",
    ...(name && { alias: $name(key) }),
    name: $name(name ?? key),
    arguments: given || [],
    directives: directives || [],
    ...(selections && { selectionSet: $selectionSet(selections) }),
  };
}

/** Without a value, "a:b" is `a: $b`, and "a" is `a: $a`. */
function $argument(head: string, value?: Node): Node {
  const [name, variable = name] = head.split(":") as [string, string?];
  return { kind: "Argument", name: $name(name), value: value || $variable(variable) };
}

function $variable(name: string): Node {
  return { kind: "Variable", name: $name(name) };
}

/** `kind` is "Int", "Float", "Boolean" or "Enum". */
function $literal(kind: string, value: string | boolean): Node {
  return { kind: kind + "Value", value };
}

function $directive(name: string, given?: Node[]): Node {
  return { kind: "Directive", name: $name(name), arguments: given || [] };
}

/** From a text such as "[ID!]". */
function $type(text: string): Node {
  if (text.endsWith("!")) return { kind: "NonNullType", type: $type(text.slice(0, -1)) };
  if (text[0] === "[") return { kind: "ListType", type: $type(text.slice(1, -1)) };
  return { kind: "NamedType", name: $name(text) };
}

function $variableDefinition(name: string, type: string, defaultValue?: Node): Node {
  return {
    kind: "VariableDefinition",
    variable: $variable(name),
    type: $type(type),
    ...(defaultValue && { defaultValue }),
    directives: [],
  };
}

function $operation(operation: string, name: string, variableDefinitions: Node[], selections: Selection[]): Node {
  return {
    kind: "OperationDefinition",
    operation,
    name: $name(name),
    variableDefinitions,
    directives: [],
    selectionSet: $selectionSet(selections),
  };
}

/** Without a name, an inline fragment. */
function $fragment(name: string, condition: string, selections: Selection[]): Node {
  return {
    kind: name ? "FragmentDefinition" : "InlineFragment",
    ...(name && { name: $name(name) }),
    typeCondition: $type(condition),
    directives: [],
    selectionSet: $selectionSet(selections),
  };
}

/** For a named definition without strings, this gives what `minify` does. */
function $print(definition: Node): string {
  const prefixes: Record<string, string> = {
    FragmentDefinition: "fragment",
    FragmentSpread: "...",
    InlineFragment: "...",
    Directive: "@",
    Variable: "$",
  };

  function wrapped(open: string, part: unknown, close = ""): string {
    const text = spaced(part);
    return text && open + text + close;
  }

  /** The tokens of a node or of a list of nodes, with more spaces than they need. */
  function spaced(part: unknown): string {
    if (!part) return "";
    if (Array.isArray(part)) return part.map(spaced).join(" ");
    const node = part as Node;
    const members = node.fields ?? node.selections;
    if (members) return "{" + spaced(members) + "}";
    if (node.values || node.kind === "ListType") return "[" + spaced(node.values ?? node.type) + "]";
    if (node.kind === "NonNullType") return spaced(node.type) + "!";
    if (node.kind === "StringValue") return JSON.stringify(node.value);
    if (/Name$|Value$/.test(node.kind)) return String(node.value ?? null);
    return [
      node.operation ?? prefixes[node.kind],
      wrapped("", node.alias, ":"),
      spaced(node.name ?? node.variable),
      wrapped("(", node.arguments ?? node.variableDefinitions, ")"),
      wrapped(":", node.value ?? node.type),
      wrapped("=", node.defaultValue),
      wrapped("on ", node.typeCondition),
      spaced(node.directives),
      spaced(node.selectionSet),
    ].join(" ");
  }

  // A space stays only after a string or a word, and only if the next token would run together with that.
  return spaced(definition).replace(/("(?:\\.|[^"\\])*"|\w+)( +(?=[\w."-]))?| /g, (_, token = "", gap) =>
    gap ? token + " " : token,
  );
}

/**
 * A document with the first definition of each of `own`, then every definition of `all`, with each fragment once.
 * `loc.source.body` is printed on demand, since graphql-tag reads it only when the document is interpolated.
 */
function $join(own: Document[], all = own): Document {
  const definitions: Node[] = [];
  const texts: (string | 0)[] = [];
  const seen = new Set<unknown>();
  function add(document: Document, index: number): void {
    const definition = document.definitions[index]!;
    const identity = definition.typeCondition ? definition.name!.value : definition;
    if (seen.has(identity)) return;
    seen.add(identity);
    definitions.push(definition);
    texts.push(document.loc.source.texts[index]!);
  }
  for (const document of own) add(document, 0);
  for (const document of all) document.definitions.forEach((_, index) => add(document, index));

  const joined = $lazyDocument(definitions, () =>
    definitions.map((definition, index) => texts[index] || $print(definition)).join("\n"),
  );
  Object.assign(joined.loc.source, { texts });
  return joined as unknown as Document;
}

/** A document of one definition and of the fragments that it spreads. `make` is a function, so that a bundler can drop an unused call whole. */
function $document(make: () => Node, text: string | 0, ...fragments: Document[]): Document {
  return $join([{ definitions: [make()], loc: { source: { texts: [text] } } }], fragments);
}

/** Gives the same object for a key each time. The function itself is the cache, since there is no module state. */
function $once(key: number, make: () => unknown): unknown {
  return (($once as unknown as Record<number, unknown>)[key] ??= make());
}

/** Gives a file's document its named exports as hidden members. */
function $withMembers(document: Document, members: [name: string, value: unknown][]): Document {
  for (const [name, value] of members) if (!(name in document)) Object.defineProperty(document, name, { value });
  return document;
}

/** What `require` gives: the document with the named exports, or only those where it is null or a string. */
function $commonJs(whole: unknown, members: [string, unknown][], hidden: [string, unknown][]): object {
  const isDocument = !!whole && typeof whole === "object";
  const exported = { ...(isDocument && whole) };
  hidden.push(["__esModule", true], ["default", isDocument ? exported : whole]);
  for (const list of [members, hidden]) {
    for (const [name, value] of list)
      if (!Object.hasOwnProperty.call(exported, name))
        Object.defineProperty(exported, name, { value, enumerable: list === members });
  }
  return exported;
}

/** Gives a document its persisted id, where urql and where users of client-preset look for it. */
function $withId(id: string, document: object): object {
  return Object.assign(document, { documentId: id, __meta__: { hash: id } });
}

/**
 * A document without the selections. urql sends `documentId` only if it has no definitions, and outside production
 * throws unless it has an operation. That operation uses each variable, since Apollo Client sends no others, and has a
 * field that no cache and no server can answer.
 */
function $withoutSelections(operation: string, name: string, variables: string[]): object {
  try {
    if (process.env.NODE_ENV === "production") return { kind: "Document", definitions: [] };
  } catch {
    // A browser has no `process`.
  }
  const definition = $operation(
    operation,
    name,
    variables.map((one) => $variableDefinition(one, "ID")),
    [
      $field(
        "gqlexIdsOnly",
        0,
        variables.map((one) => $argument(one)),
      ),
    ],
  );
  return { kind: "Document", definitions: [name ? definition : { ...definition, name: undefined }] };
}

export {
  $name as $N,
  $selectionSet as $S,
  $field as $F,
  $argument as $A,
  $variable as $V,
  $literal as $L,
  $directive as $R,
  $type as $T,
  $variableDefinition as $W,
  $operation as $O,
  $fragment as $G,
  $print as $Q,
  $lazyDocument as $Z,
  $join as $J,
  $document as $D,
  $once as $M,
  $withMembers as $X,
  $commonJs as $C,
  $withId as $K,
  $withoutSelections as $I,
};
