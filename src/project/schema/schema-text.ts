import { parse, Source, type DefinitionNode, type GraphQLError, type Location } from "graphql";
import { fail, messageOf } from "../../diagnostics/diagnostic.ts";
import type { Position, SourceFile } from "../../diagnostics/place.ts";

/** A part of a schema: a file, a template, an export of a module, or SDL in a configuration. */
export interface SchemaText {
  readonly file: SourceFile;
  readonly text: string;
  /** Maps an offset in `text` to one in the file. */
  readonly toFile: (offset: number) => number;
  /** It is an introspection result, and no SDL. */
  readonly isJson: boolean;
  readonly imports: readonly SchemaImport[];
}

/** An `# import` line. */
export interface SchemaImport {
  readonly from: SchemaText;
  /** Each is `Type`, `Type.field` or `Type.*`. Missing where it takes all. */
  readonly names: readonly string[] | undefined;
  readonly at: Position;
}

export function wholeFile(file: SourceFile, imports: readonly SchemaImport[] = []): SchemaText {
  return { file, text: file.text, toFile: (offset) => offset, isJson: /\.json$/i.test(file.name), imports };
}

const origins = new WeakMap<Source, SchemaText>();

export function parseSdl(sdl: SchemaText, withLocations: boolean): readonly DefinitionNode[] {
  const { file, text, toFile } = sdl;
  if (text.length <= 100_000 && /^(?:\s|#.*(?!.))*$/.test(text)) return [];
  const source = new Source(text, file.name);
  origins.set(source, sdl);
  try {
    return parse(source, { noLocation: !withLocations }).definitions;
  } catch (error) {
    const at = { file, offset: toFile((error as GraphQLError).positions?.[0] ?? 0) };
    return fail("schema", messageOf(error), { at, remedy: "Correct the schema at this place." });
  }
}

/** The place in the user's file of a node that `parseSdl` gave. */
export function positionIn(loc: Location | undefined): Position | undefined {
  const origin = loc && origins.get(loc.source);
  return origin && { file: origin.file, offset: origin.toFile(loc.start) };
}
