// Reads the types and fields that Relay Resolvers define in docblocks, in each syntax that Relay has had.

import { parse, type FieldDefinitionNode, type ObjectTypeDefinitionNode } from "graphql";

export interface ResolverType {
  readonly name: string;
  readonly interfaces: readonly string[];
  /** A weak type has no `id`. */
  readonly isWeak: boolean;
}

export interface ResolverField {
  /** The type or interface that gets the field. */
  readonly on: string;
  readonly definition: FieldDefinitionNode;
  /** The fragment that the resolver reads. Its arguments are the field's too. */
  readonly rootFragment: string | undefined;
}

/** The type of a field whose resolver names none. */
export const ANY_VALUE = "RelayResolverValue";

const TAG = /@(?:RelayResolver|relayField|relayType)\b/;

export function mayHoldResolvers(text: string): boolean {
  return TAG.test(text);
}

/** A docblock that does not parse is left to Relay's compiler, and defines nothing. */
export function resolversIn(text: string): (ResolverType | ResolverField)[] {
  const docblocks = (text.match(/\/\*\*[^]*?\*\//g) ?? []).filter(mayHoldResolvers);
  return docblocks.flatMap((docblock) => {
    const tags = tagsOf(docblock);
    const head = tags.get("RelayResolver") ?? tags.get("relayField") ?? tags.get("relayType") ?? "";
    const word = (tag: string): string | undefined => tags.get(tag)?.split(/\s/)[0];
    const [, on = word("onType") ?? word("onInterface"), signature = tags.get("fieldName")] =
      /^(\w+)\.([^]*)/.exec(head) ?? [];
    if (on && signature) {
      const type = word("edgeTo") ?? word("outputType") ?? ANY_VALUE;
      const definition = fieldFrom(signature, type, tags.has("deprecated"));
      return definition ? { on, definition, rootFragment: word("rootFragment") } : [];
    }
    const [, name, list = ""] = /^([_A-Za-z]\w*)(?:\s+implements\s+([\w \t&]+))?/.exec(head) ?? [];
    return name ? { name, interfaces: list.match(/\w+/g) ?? [], isWeak: tags.has("weak") } : [];
  });
}

/** Each tag with its text, which runs to the next tag. */
function tagsOf(docblock: string): Map<string, string> {
  const text = docblock.slice(3, -2).replace(/^[ \t]*\*?[ \t]*/gm, "");
  return new Map(
    text.split(/^(?=@)/m).flatMap((part) => {
      const [, tag, rest] = /^@(\w+)([^]*)/.exec(part) ?? [];
      return tag ? [[tag, rest!.trim()] as const] : [];
    }),
  );
}

/** A description may follow the signature, which ends with the first line at which it parses. */
function fieldFrom(text: string, fallbackType: string, isDeprecated: boolean): FieldDefinitionNode | undefined {
  let signature = "";
  for (const line of text.split(/\r?\n/)) {
    signature += `${line}\n`;
    for (const type of ["", `: ${fallbackType}`]) {
      try {
        const sdl = `type T { ${signature}${type}${isDeprecated ? " @deprecated" : ""} }`;
        return (parse(sdl, { noLocation: true }).definitions[0] as ObjectTypeDefinitionNode).fields![0];
      } catch {
        // It lacks its type, or goes on in the next line.
      }
    }
  }
  return undefined;
}
