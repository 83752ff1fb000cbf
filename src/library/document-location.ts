import { parse, type DefinitionNode, type DocumentNode } from "graphql";
import { lazyDocument } from "../document/lazy-document.ts";
import { printDefinition } from "../document/text/print.ts";

/** The `loc` of each document that `locatedDocument` made. Its nodes have theirs from other texts. */
const made = new WeakSet<object>();

/** The edited definitions of `original`, as a document whose `loc` has their text. */
export function locatedDocument(definitions: readonly DefinitionNode[], original: DocumentNode): DocumentNode {
  const document = lazyDocument(definitions, () => textOf(definitions, original)) as DocumentNode;
  made.add(document.loc!);
  return document;
}

/** An unchanged definition keeps its spelling, since graphql-tag drops a repeated fragment only if the texts are equal. */
function textOf(definitions: readonly DefinitionNode[], original: DocumentNode): string {
  const spellings = spellingsIn(original.loc?.source?.body ?? "");
  return definitions
    .map(printDefinition)
    .map((printed) => spellings.get(printed) ?? printed)
    .join("\n\n");
}

/** Each definition as it is written, by its printed form. The text is parsed again, since graphql-tag strips locations. */
function spellingsIn(text: string): Map<string, string> {
  try {
    const { definitions } = parse(text, { experimentalFragmentArguments: true } as object);
    return new Map(definitions.map((one) => [printDefinition(one), text.slice(one.loc!.start, one.loc!.end)]));
  } catch {
    return new Map();
  }
}

/**
 * The text that the locations of a document's nodes refer to. Empty where its own `loc` is of another text, as after
 * `transform`.
 */
export function locatedTextOf({ loc }: DocumentNode): string {
  return (loc && !made.has(loc) && loc.source?.body) || "";
}
