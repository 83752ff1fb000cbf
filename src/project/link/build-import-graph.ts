import { sep } from "node:path";
import { visit } from "graphql";
import { diagnostic, hasErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { compareText } from "../../document/compare-text.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { FoundDocument, Meaning, Reference } from "../../source/found-document.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import { fragmentsDefinedIn, type DocumentFile, type DocumentFiles } from "../files/document-files.ts";
import { ImportGraph, type GraphDocument, type ResolvedImport } from "./import-graph.ts";
import type { ImportResolver } from "./import-resolver.ts";

interface Located {
  readonly file: DocumentFile;
  readonly found: FoundDocument;
}

interface Destination extends Located {
  readonly names?: readonly string[] | undefined;
}

const MAX_HOPS = 1000;

/** The documents of these files, those that they import from elsewhere, and those of `external` that define fragments. */
export function buildImportGraph(
  paths: readonly string[],
  files: DocumentFiles,
  resolver: ImportResolver,
  external: readonly string[] = [],
): ImportGraph {
  const parsed = new Set(paths.flatMap((path) => files.get(path) ?? []));
  const pending = new Map<SourceDocument, Located & { isOwn: boolean }>();
  for (const file of parsed)
    for (const found of file.documents) pending.set(found.source, { found, file, isOwn: true });
  for (const file of external.flatMap((path) => files.get(path) ?? []).filter((one) => !parsed.has(one))) {
    const withFragments = file.documents.filter((found) => fragmentsDefinedIn({ documents: [found] }).size > 0);
    for (const found of withFragments) pending.set(found.source, { found, file, isOwn: false });
    if (withFragments.length > 0 || file.unparsedFragments.length > 0) parsed.add(file);
  }
  const diagnostics: Diagnostic[] = [];

  let defined: Set<string> | undefined;
  /** Whether the document spreads fragments of other files, and each is defined in one that was read. */
  function findsAllFragments(document: FoundDocument): boolean {
    defined ??= fragmentsDefinedIn({ documents: [...pending.values()].map(({ found }) => found) });
    const own = fragmentsDefinedIn({ documents: [document] });
    const needed: string[] = [];
    visit(document.source.ast, { FragmentSpread: ({ name }) => void (own.has(name.value) || needed.push(name.value)) });
    return needed.length > 0 && needed.every((name) => defined!.has(name));
  }

  /** Follows re-exports to a document. `passed` gets the files on the way. */
  function follow(
    first: Meaning,
    start: string,
    passed: DocumentFile[] = [],
    inScriptsOnly = false,
  ): Destination | undefined {
    const seen = new Set<string>();
    function step(meaning: Meaning, from: string): Destination | undefined {
      if ("document" in meaning) return { file: files.get(from)!, found: meaning.document };
      const path = resolver.resolve(meaning.specifier, from);
      const key = `${path}\0${meaning.members.join()}`;
      if (!path || seen.has(key) || seen.size > MAX_HOPS) return undefined;
      seen.add(key);
      if (!SCRIPT_FILE.test(path)) {
        if (inScriptsOnly) return undefined;
        const file = files.get(path)!;
        parsed.add(file);
        passed.push(file);
        return file.documents[0] && { file, found: file.documents[0], names: namesAmong(meaning.members) };
      }
      // An installed package's script is not transformed, so its documents would not have the plan's edits.
      if (path.split(sep).includes("node_modules")) return undefined;
      const file = files.holdsSource(path, true) ? files.get(path) : undefined;
      if (file) passed.push(file);
      for (const next of (file ?? files.module(path)).lookUp(meaning.members)) {
        const destination = step(next, path);
        if (destination) return destination;
      }
      return undefined;
    }
    return step(first, start);
  }

  if ([...pending.values()].some(({ found }) => isBareBraces(found))) {
    for (const { found, file } of Array.from(pending.values())) {
      for (const meaning of found.pieces ?? []) {
        const piece = follow(meaning, file.path, [], true)?.found;
        if (piece && isBareBraces(piece) && pending.delete(piece.source))
          diagnostics.push(bareSelectionsWarning(piece));
      }
    }
  }

  const documents: GraphDocument[] = [];
  for (const { found, file, isOwn } of pending.values()) {
    let hasBrokenImport = false;
    const imports = found.references.flatMap((reference, index): ResolvedImport[] => {
      const { meaning, kind } = reference;
      const passed = [file];
      const destination = meaning && follow(meaning, file.path, passed);
      if (!destination) {
        const specifier = kind === "import" && meaning && "specifier" in meaning ? meaning.specifier : undefined;
        const missing =
          specifier && !resolver.resolve(specifier, file.path)
            ? [missingImport(specifier, reference, findsAllFragments(found))]
            : [];
        diagnostics.push(...missing);
        hasBrokenImport ||= hasErrors(missing) || passed.some((one) => parsed.has(one) && hasErrors(one.diagnostics));
        return [];
      }
      const target = destination.found.source;
      if (!pending.has(target)) pending.set(target, { ...destination, isOwn: false });
      return [{ target, names: reference.names ?? destination.names, index }];
    });
    documents.push({ ...found, path: file.path, encoding: file.encoding, isOwn, imports, hasBrokenImport });
  }

  const inOrder = [...parsed].toSorted((a, b) => compareText(a.file.name, b.file.name));
  return new ImportGraph(
    documents.toSorted(
      ({ source: a }, { source: b }) => compareText(a.file.name, b.file.name) || a.toFile(0) - b.toFile(0),
    ),
    inOrder,
    [...inOrder.flatMap((file) => file.diagnostics), ...sortedByFile(diagnostics)],
  );
}

/** The definitions that a script asks of a `.graphql` module by these exports. Nothing if it takes the whole document. */
function namesAmong(members: readonly string[]): string[] | undefined {
  const names = members.filter((member) => member !== "default").map((name) => name.replace(/FragmentDoc$/, ""));
  return names.length > 0 ? [...names, ...members] : undefined;
}

/** A string such as `{ id name }`, which is a selection set and no operation if it is put within another's definition. */
function isBareBraces({ template, source }: FoundDocument): boolean {
  const [first, second] = source.ast.definitions;
  return template?.form === "string" && !second && first?.loc!.startToken.kind === "{";
}

function bareSelectionsWarning({ source }: FoundDocument): Diagnostic {
  return diagnostic(
    "warning",
    "interpolation",
    "These selections are part of another template, so no plan applies to them.",
    {
      at: { file: source.file, offset: source.toFile(source.ast.definitions[0]!.loc!.start) },
      remedy: "Make them a fragment.",
    },
  );
}

export function sortedByFile(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => compareText(a.place?.file ?? "", b.place?.file ?? ""));
}

/**
 * A bundler may know an alias that is not known here, so only a relative import is surely wrong. Even that does no harm
 * if the fragments are found by name, as Code Generator finds them.
 */
function missingImport(specifier: string, { at }: Reference, findsAll: boolean): Diagnostic {
  const isRelative = specifier.startsWith(".");
  const cure = isRelative
    ? "Correct its path, or delete the line."
    : "Install its package, or give its alias in tsconfig.json.";
  const isError = isRelative && !findsAll;
  return diagnostic(isError ? "error" : "warning", "file", `Cannot find "${specifier}" to import.`, {
    at,
    remedy: isError ? "Correct its path." : `${cure} Until then, fragments are found by name.`,
  });
}
