// Scripts as parts of a schema: their templates are read, or else they are run.

import { collect } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { mayHoldGraphql, SCRIPT_FILE } from "../../source/scan-file.ts";
import { typeDefinitionsIn, type ScriptTypes } from "../../source/type-definitions.ts";
import { FileSystem } from "../files/file-system.ts";
import { relativeName } from "../files/paths.ts";
import { runModule } from "../modules/run-module.ts";
import type { SchemaText } from "./schema-text.ts";
import { holdsOnlyDocuments } from "./sdl-files.ts";

const NO_TYPES: ScriptTypes = { templates: [], hasDocuments: false };

const EXPORT = String.raw`\b(?:export\s+(?:(?:const|let|var)\s+|default\s+|\{[^}]*\b)|exports\s*(?:\.|=\s*(?:\{[^}]*\b)?))`;
const EXPORTS_TYPE_DEFS = new RegExp(String.raw`${EXPORT}typeDefs\b(?![^{};]*\}\s*from\b)`);
const EXPORTS_SCHEMA = new RegExp(String.raw`${EXPORT}schema\b|\bexport\s+default\b`);
const MAKES_SCHEMA =
  /\b(?:new GraphQLSchema|(?:make|makeExecutable|build|buildSubgraph|create|to)Schema(?:Sync)?)\s*[(<]/;

/** How a script that a glob matches can add to a schema, judged by its text. */
export function roleOfScript(path: string, fileSystem: FileSystem): "types" | "schema" | undefined {
  const text = fileSystem.peekText(path) ?? "";
  const types = collect([], () => typesIn(path, { name: path, text }));
  // A script that does not parse counts if it seems to define types, so that its error is reported.
  if (types ? types.templates.length > 0 : /`\s*(?:extend\s+)?type\s+\w+/.test(text)) return "types";
  if (EXPORTS_TYPE_DEFS.test(text)) return "types";
  return EXPORTS_SCHEMA.test(text) && MAKES_SCHEMA.test(text) ? "schema" : undefined;
}

/** Records a file that a schema comes from. It is then no document, unless it holds operations or fragments. */
export function recordPartOfSchema(path: string, fileSystem: FileSystem): void {
  const text = fileSystem.peekText(path) ?? "";
  const hasDocuments = SCRIPT_FILE.test(path)
    ? collect([], () => typesIn(path, { name: path, text }))?.hasDocuments
    : !/\.json$/i.test(path) && holdsOnlyDocuments(text);
  if (!hasDocuments) fileSystem.dependOn(path);
}

/** A script's templates with type definitions. If it has none, or an export is named, what it exports. */
export function readSchemaScript(
  path: string,
  exportName: string | undefined,
  root: string,
  fileSystem: FileSystem,
): SchemaText[] {
  const file = { name: relativeName(root, path), text: fileSystem.peekText(path) ?? "" };
  const { templates } = exportName ? NO_TYPES : typesIn(path, file);
  if (templates.length > 0)
    return templates.map(({ text, toFile }) => ({ file, text, toFile, isJson: false, imports: [] }));
  return exportedTexts(path, exportName, root, fileSystem).map((text) => ({
    file,
    text,
    toFile: () => 0,
    isJson: text.trimStart().startsWith("{"),
    imports: [],
  }));
}

/** A script is looked at when the files are listed and again when they are read. */
const scanned = new Map<string, { text: string; types: ScriptTypes }>();

function typesIn(path: string, file: SourceFile): ScriptTypes {
  if (!mayHoldGraphql(file.text)) return NO_TYPES;
  if (scanned.get(path)?.text !== file.text) scanned.set(path, { text: file.text, types: typeDefinitionsIn(file) });
  return scanned.get(path)!.types;
}

/** A module runs again only if one of the files that it loaded has changed. */
const runs = new Map<string, { texts: string[]; inputs: Map<string, string | undefined> }>();

function exportedTexts(path: string, exportName: string | undefined, root: string, fileSystem: FileSystem): string[] {
  const key = JSON.stringify([path, exportName, root]);
  const own = new FileSystem(fileSystem);
  let run = runs.get(key);
  try {
    if (!run || [...run.inputs].some(([input, text]) => own.peekText(input) !== text)) {
      const remedy = "Make it run with Node alone, or name a file that the schema is saved to.";
      const texts = runModule({ path, exportName, wanted: "schema", cwd: root, root, remedy }, own).value as string[];
      runs.set(key, (run = { texts, inputs: new Map(own.needed.map((input) => [input, own.peekText(input)])) }));
    }
    return run.texts;
  } finally {
    for (const input of new Set([...own.needed, ...(run?.inputs.keys() ?? [])])) recordPartOfSchema(input, fileSystem);
  }
}
