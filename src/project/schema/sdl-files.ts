import { dirname, resolve } from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { maskStrings } from "../../document/source-document.ts";
import { importsIn } from "../../source/scan-file.ts";
import type { FileSystem } from "../files/file-system.ts";
import { ImportResolver } from "../link/import-resolver.ts";
import { wholeFile, type SchemaImport, type SchemaText } from "./schema-text.ts";

/** Reads SDL and JSON files, each once, and the files that their `# import` lines name. */
export class SdlFiles {
  readonly #root: string;
  readonly #fileSystem: FileSystem;
  readonly #resolver: ImportResolver;
  readonly #read = new Map<string, SchemaText>();

  constructor(root: string, fileSystem: FileSystem) {
    this.#root = root;
    this.#fileSystem = fileSystem;
    this.#resolver = new ImportResolver(fileSystem);
  }

  read(path: string): SchemaText {
    let text = this.#read.get(path);
    if (text) return text;
    const imports: SchemaImport[] = [];
    this.#read.set(path, (text = wholeFile(this.#fileSystem.readText(path, this.#root), imports)));
    if (!text.isJson) imports.push(...this.#importsOf(text.file, path));
    return text;
  }

  #importsOf(file: SourceFile, path: string): SchemaImport[] {
    if (!/#[ \t]*import\b/.test(file.text)) return [];
    return importsIn(file, file.text, (offset) => offset).flatMap(({ meaning, names, at }) => {
      const specifier = (meaning as { specifier: string }).specifier.replace(/^require:/, "");
      const found = this.#resolver.resolve(specifier, path);
      if (found) return { from: this.read(found), names, at };
      this.#fileSystem.dependOn(resolve(dirname(path), specifier));
      // For Code Generator, a file has imports only if it starts with one. Elsewhere this may be an old comment.
      if (!/^\s*#\s*import/.test(file.text)) return [];
      const remedy = specifier.startsWith(".") ? "Correct its path." : "Correct its path, or install its package.";
      return fail("schema", `Cannot find "${specifier}" to import.`, { at, remedy });
    });
  }
}

/** Whether a GraphQL file has operations or fragments, and no type definitions. */
export function holdsOnlyDocuments(text: string): boolean {
  if (!/^\s*(?:\{|(?:query|mutation|subscription|fragment)\b)/m.test(text)) return false;
  const masked = maskStrings(text);
  let depth = 0;
  let hasDocument = false;
  let isAtStart = true;
  for (const [token] of masked.matchAll(/[(){}]|\w+/g)) {
    if (isAtStart && !/^(?:\{|query|mutation|subscription|fragment)$/.test(token)) return false;
    hasDocument = true;
    if ("({".includes(token)) depth++;
    else if (")}".includes(token)) depth--;
    isAtStart = depth === 0 && token === "}";
  }
  return hasDocument;
}
