import { sep } from "node:path";
import { compareText } from "../../document/compare-text.ts";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { FoundDocument, Meaning, Reference } from "../../source/found-document.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import type { Files, ProjectFile } from "../files/document-files.ts";
import type { Link } from "../link.ts";
import type { Resolver } from "./import-resolver.ts";

export interface ResolvedLink extends Link {
  /** Which of the document's references it is. */
  readonly index: number;
}

/** A document of the program, with its file. */
export interface Member {
  readonly found: FoundDocument;
  readonly file: ProjectFile;
  /** It is among the plan's `documents`, and not just imported by one. */
  readonly own: boolean;
}

export interface Gathered {
  /** In order of their files' names, which is the same on every machine. */
  readonly members: ReadonlyMap<SourceDocument, Member>;
  readonly links: ReadonlyMap<SourceDocument, readonly ResolvedLink[]>;
  readonly files: readonly ProjectFile[];
  /** Scripts through which an interpolation leads. */
  readonly passed: ReadonlySet<string>;
  readonly diagnostics: readonly Diagnostic[];
}

interface Destination {
  readonly file: ProjectFile;
  readonly found: FoundDocument;
  readonly names?: readonly string[] | undefined;
}

/** The documents of these files, and those that they import or interpolate from elsewhere. */
export function gather(paths: readonly string[], files: Files, resolver: Resolver): Gathered {
  const members = new Map<SourceDocument, Member>();
  const links = new Map<SourceDocument, ResolvedLink[]>();
  const read = new Set(paths.flatMap((path) => files.get(path) ?? []));
  const passed = new Set<string>();
  const diagnostics: Diagnostic[] = [];
  for (const file of read) for (const found of file.documents) members.set(found.source, { found, file, own: true });

  function follow(meaning: Meaning, from: string, seen: Set<string>, inScripts = false): Destination | undefined {
    if ("document" in meaning) return { file: files.get(from)!, found: meaning.document };
    const path = resolver.resolve(meaning.specifier, from);
    const key = `${path}\0${meaning.members.join()}`;
    if (!path || seen.has(key) || seen.size > 1000) return undefined;
    seen.add(key);
    if (!SCRIPT_FILE.test(path)) {
      if (inScripts) return undefined;
      const file = files.get(path)!;
      read.add(file);
      const names = meaning.members
        .filter((member) => member !== "default")
        .map((name) => name.replace(/FragmentDoc$/, ""));
      return (
        file.documents[0] && {
          file,
          found: file.documents[0],
          names: names.length > 0 ? [...names, ...meaning.members] : undefined,
        }
      );
    }
    // An installed package's script is not transformed, so what it gives cannot be told from the plan.
    if (path.split(sep).includes("node_modules")) return undefined;
    passed.add(path);
    const { lookUp } = files.holdsSource(path, true) ? files.get(path)! : files.module(path);
    for (const next of lookUp(meaning.members)) {
      const destination = follow(next, path, seen, inScripts);
      if (destination) return destination;
    }
    return undefined;
  }

  if ([...members.values()].some(({ found }) => isBareBraces(found))) {
    for (const { found, file } of Array.from(members.values())) {
      for (const meaning of found.pieces ?? []) {
        const piece = follow(meaning, file.path, new Set(), true)?.found;
        if (piece && isBareBraces(piece) && members.delete(piece.source)) diagnostics.push(leftAlone(piece));
      }
    }
  }

  for (const { found, file } of members.values()) {
    const resolved = found.references.flatMap((reference, index): ResolvedLink[] => {
      const { meaning } = reference;
      const destination = meaning && follow(meaning, file.path, new Set());
      if (!destination) {
        const specifier =
          reference.kind === "import" && meaning && "specifier" in meaning ? meaning.specifier : undefined;
        if (specifier && !resolver.resolve(specifier, file.path)) diagnostics.push(missingImport(specifier, reference));
        return [];
      }
      const target = destination.found.source;
      if (!members.has(target)) members.set(target, { found: destination.found, file: destination.file, own: false });
      return [{ target, names: reference.names ?? destination.names, index }];
    });
    if (resolved.length > 0) links.set(found.source, resolved);
  }

  const inOrder = [...read].toSorted((a, b) => compareText(a.file.name, b.file.name));
  const sorted = [...members].toSorted(
    ([a], [b]) => compareText(a.file.name, b.file.name) || a.toFile(0) - b.toFile(0),
  );
  return {
    members: new Map(sorted),
    links,
    files: inOrder,
    passed,
    diagnostics: [...inOrder.flatMap((file) => file.diagnostics), ...diagnostics.toSorted(byFile)],
  };
}

/** A string such as `{ id name }`, which is a selection set and no operation if it is put within another's definition. */
function isBareBraces({ template, source }: FoundDocument): boolean {
  const [first, second] = source.ast.definitions;
  return template?.form === "string" && !second && first?.loc!.startToken.kind === "{";
}

function leftAlone({ source }: FoundDocument): Diagnostic {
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

export function byFile(a: Diagnostic, b: Diagnostic): number {
  return compareText(a.place?.file ?? "", b.place?.file ?? "");
}

/** A bundler may know an alias that is not known here, so only a relative import is surely wrong. */
function missingImport(specifier: string, { at }: Reference): Diagnostic {
  const isRelative = specifier.startsWith(".");
  return diagnostic(isRelative ? "error" : "warning", "file", `Cannot find "${specifier}" to import.`, {
    at,
    remedy: isRelative
      ? "Correct its path."
      : "Install its package, or give its alias in tsconfig.json. Until then, fragments are found by name.",
  });
}
