import { visit } from "graphql";
import { diagnostic, hasErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { compareText } from "../../document/compare-text.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { isBareBraces } from "../../source/constants.ts";
import type { FoundDocument, Reference } from "../../source/found-document.ts";
import type { Meaning } from "../../source/script-text.ts";
import { fragmentsDefinedIn, type DocumentFile, type DocumentFiles } from "../files/document-files.ts";
import { UTF8 } from "../files/encoding.ts";
import { ImportGraph, type GraphDocument, type ResolvedImport } from "./import-graph.ts";
import type { ImportResolver } from "./import-resolver.ts";

interface Located {
  readonly file: Pick<DocumentFile, "path" | "encoding">;
  readonly found: FoundDocument;
}

interface Destination extends Located {
  readonly names?: readonly string[] | undefined;
}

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
  const sources = [...pending.values()].map(({ found }) => found);
  const isDefined = (name: string): boolean => (defined ??= fragmentsDefinedIn({ documents: sources })).has(name);

  /** Whether the document spreads fragments of other files, and each is defined in one that was read. */
  function findsAllFragments(document: FoundDocument): boolean {
    const own = fragmentsDefinedIn({ documents: [document] });
    const needed: string[] = [];
    visit(document.source.ast, { FragmentSpread: ({ name }) => void (own.has(name.value) || needed.push(name.value)) });
    return needed.length > 0 && needed.every(isDefined);
  }

  /** Follows re-exports to a document. `passed` gets the files on the way. */
  function follow(first: Meaning, start: string, passed: string[]): Destination | undefined {
    const { path, meaning } = files.follow(first, start, (one) => passed.push(one)) ?? {};
    if (!path || !meaning || "isRawTag" in meaning) return undefined;
    if ("text" in meaning) {
      const found = files.documentOf(meaning.text, path);
      // Where the project has the source of a built fragment, spreads lead there by name, and follow what the plan does.
      if (found?.source.isPlanOutput && [...fragmentsDefinedIn({ documents: [found] })].some(isDefined))
        return undefined;
      return found && { file: found.source.isConstant ? { path, encoding: UTF8 } : files.get(path)!, found };
    }
    const file = files.get(path)!;
    parsed.add(file);
    passed.push(path);
    return file.documents[0] && { file, found: file.documents[0], names: namesAmong(meaning.members) };
  }

  // A selection set that another template takes in is no operation of its own.
  const pieces = new Set([...pending.values()].flatMap(({ found }) => found.pieces ?? []));
  for (const { found } of pieces.size > 0 ? Array.from(pending.values()) : []) {
    const script = found.literal?.script;
    if (!script || !pieces.has(script) || !isBareBraces(script)) continue;
    pending.delete(found.source);
    if (found.source.interpolations?.some(({ role }) => role !== "constant"))
      diagnostics.push(bareSelectionsWarning(found));
  }

  const documents: GraphDocument[] = [];
  for (const { found, file, isOwn } of pending.values()) {
    let hasBrokenImport = false;
    const imports = found.references.flatMap((reference, index): ResolvedImport[] => {
      const { meaning, kind } = reference;
      const passed = [file.path];
      const destination = meaning && follow(meaning, file.path, passed);
      if (!destination) {
        const specifier = kind === "import" && meaning && "specifier" in meaning ? meaning.specifier : undefined;
        const missing =
          specifier && !resolver.resolve(specifier, file.path)
            ? [missingImport(specifier, reference, findsAllFragments(found))]
            : [];
        diagnostics.push(...missing);
        hasBrokenImport ||=
          hasErrors(missing) ||
          passed.map((path) => files.get(path)).some((one) => one && parsed.has(one) && hasErrors(one.diagnostics));
        return [];
      }
      const target = destination.found.source;
      if (!pending.has(target)) pending.set(target, { ...destination, isOwn: isOwn && !!target.isConstant });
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
