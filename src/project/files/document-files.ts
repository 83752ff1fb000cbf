import { dirname, resolve, sep } from "node:path";
import { clientsNamed } from "../../clients/table.ts";
import { collect, hasErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { scanBarrel } from "../../source/barrel.ts";
import type { FoundDocument, LookUp, ScannedFile, ScanOptions } from "../../source/found-document.ts";
import { Constants, type Follow } from "../../source/constants.ts";
import type { Markers } from "../../source/markers.ts";
import { readTemplate } from "../../source/read-template.ts";
import { mayHoldGraphql, scanFile, SCRIPT_FILE } from "../../source/scan-file.ts";
import { readScript, scanScript, type ScannedScript } from "../../source/scan-script.ts";
import type { Meaning, ScriptText } from "../../source/script-text.ts";
import { decodeDocument, decodeLoosely, hasText, MAX_PIECE_BYTES, UTF8, type Encoding } from "./encoding.ts";
import type { FileSystem } from "./file-system.ts";
import { followImport, type ImportEnd, type Resolver } from "./follow-import.ts";
import { ImportsCache } from "./imports-cache.ts";
import { appliedPlanOf, isGenerated } from "./generated.ts";
import { NO_FILES, type FileSet } from "./glob.ts";
import { holdsDocument } from "./holds-document.ts";
import { Packages } from "./packages.ts";
import { relativeName } from "./paths.ts";

export interface DocumentFile extends ScannedFile {
  readonly path: string;
  readonly encoding: Encoding;
  /** The folder of its package. */
  readonly package: string;
  /** In a file with errors: the fragments that its text seems to define, and that could not be parsed. */
  readonly unparsedFragments: readonly string[];
}

/** A script's text and exports, for following imports through it. */
export interface ScriptModule {
  readonly text: string;
  readonly lookUp: LookUp;
}

/** A file that may hold GraphQL. It is parsed on demand, so a generated file usually never is. */
interface Candidate {
  readonly name: string;
  readonly text: string;
  readonly encoding: Encoding;
  /** Why it could not be read or decoded. `text` is then only a guess. */
  readonly errors: readonly Diagnostic[];
  /** It looks like a tool's output: always, or only where the plan names no documents. */
  readonly generated: "always" | "by default" | undefined;
  /** It is the output of a build with gqlex. */
  readonly hasPlanApplied: boolean;
  script?: ScannedScript;
  isInUse?: boolean;
}

/** The settings on which a parsed file depends. */
export interface Reading {
  readonly root: string;
  readonly markers: Markers;
  /** Missing where each package's dependencies decide. */
  readonly clients: readonly string[] | undefined;
}

/** For each text that is the query of a payload, the rest of that payload. */
type Payloads = ReadonlyMap<string, ScanOptions["payload"]>;

/** The cache of the project's source files, each read and parsed once until `forget` is told of a change. */
export class DocumentFiles {
  readonly root: string;
  readonly reading: Reading;
  readonly #fileSystem: FileSystem;
  /** `undefined` for a script without GraphQL. */
  readonly #candidates = new Map<string, Candidate | undefined>();
  readonly #modules = new Map<string, ScriptModule>();
  readonly #packages: Packages;
  readonly #payloads: Payloads;
  readonly #resolver: Resolver;
  readonly #parsed: ImportsCache<Candidate, DocumentFile>;
  readonly #constants: ImportsCache<ScriptText, FoundDocument | undefined>;
  #outputs = NO_FILES;
  #changes = 0;

  constructor(reading: Reading, fileSystem: FileSystem, resolver: Resolver, payloads: Payloads) {
    const follow: Follow = (meaning, { file }) => this.follow(meaning, resolve(this.root, file.name))?.meaning;
    const version = (): number => this.#changes + resolver.version;
    this.#parsed = new ImportsCache(follow, version);
    this.#constants = new ImportsCache(follow, version);
    this.#resolver = resolver;
    this.#payloads = payloads;
    this.root = reading.root;
    this.reading = reading;
    this.#packages = new Packages(reading.root, fileSystem);
    this.#fileSystem = fileSystem;
  }

  /** Names what the project's tools write. A script among these is generated, whatever it looks like. */
  setOutputs(outputs: FileSet): void {
    this.#outputs = outputs;
    this.#changes++;
  }

  /** Nothing for a script without GraphQL. */
  get(path: string): DocumentFile | undefined {
    const candidate = this.#candidate(path);
    return candidate && this.#parsed.get(candidate, (follow) => this.#parse(path, candidate, follow));
  }

  /** The document that a script's text is: a template, or a constant of whole definitions. */
  documentOf(script: ScriptText, path: string): FoundDocument | undefined {
    if (script.marking) return this.get(path)!.documents.find(({ literal }) => literal?.script === script);
    return this.#constants.get(script, (follow) => {
      const found = readTemplate(script, { ...this.homeOf(dirname(path)), follow, constants: new Constants(follow) });
      return found && "source" in found ? found : undefined;
    });
  }

  /** Follows an import of the script at `from` through re-exports. `onSource` gets the scripts with GraphQL on the way. */
  follow(meaning: Meaning, from: string, onSource?: (path: string) => void): ImportEnd | undefined {
    return followImport(meaning, from, this.#resolver, (path) => {
      if (!this.holdsSource(path, true) && !this.hasPlanApplied(path)) return this.module(path).lookUp;
      onSource?.(path);
      return this.#scriptOf(path, this.#candidate(path)!).lookUp;
    });
  }

  /** Whether the file may hold GraphQL, and is no tool's output. */
  holdsSource(path: string, documentsAreNamed: boolean): boolean {
    return this.#candidate(path) !== undefined && !this.isGenerated(path, documentsAreNamed);
  }

  isGenerated(path: string, documentsAreNamed: boolean): boolean {
    const generated = this.#candidate(path)?.generated;
    if (documentsAreNamed ? generated === "always" : generated !== undefined) return true;
    return SCRIPT_FILE.test(path) && this.#outputs.has(path);
  }

  /** Whether a script with GraphQL is the output of a build with gqlex. Its documents are read, and never edited. */
  hasPlanApplied(path: string): boolean {
    return !!this.#candidate(path)?.hasPlanApplied;
  }

  /** Any script's text and exports, also of one that is generated or has no GraphQL. */
  module(path: string): ScriptModule {
    let module = this.#modules.get(path);
    if (!module) {
      const text = this.#fileSystem.peekText(path) ?? "";
      this.#modules.set(path, (module = { text, lookUp: scanBarrel({ name: relativeName(this.root, path), text }) }));
    }
    return module;
  }

  /** The files that results depend on. Scripts without GraphQL are left out, unless an import passes through them. */
  get inUse(): string[] {
    const parsed = [...this.#candidates].flatMap(([path, candidate]) => (candidate?.isInUse ? path : []));
    return [...new Set([...parsed, ...this.#modules.keys()])];
  }

  /** The package and the clients of the documents in a folder. */
  homeOf(folder: string): Pick<ScanOptions, "package" | "clients"> {
    return {
      package: this.#packages.nameOf(folder),
      clients: clientsNamed(this.reading.clients ?? this.#packages.clientsOf(folder)),
    };
  }

  knows(path: string): boolean {
    return this.#candidates.has(path) || this.#modules.has(path);
  }

  /** Drops what was read from a file that has changed. Returns whether that can change a result. */
  forget(path: string): boolean {
    this.#changes++;
    if (this.#packages.forget(path)) {
      // Any document below it may be in another package now, or have other clients.
      this.#candidates.clear();
      this.#modules.clear();
      return true;
    }
    const wasModule = this.#modules.delete(path);
    const hadGraphql = this.#candidates.get(path) !== undefined;
    const wasKnown = this.#candidates.delete(path);
    return (
      wasModule || hadGraphql || (wasKnown && this.#fileSystem.isFile(path) && this.#candidate(path) !== undefined)
    );
  }

  #candidate(path: string): Candidate | undefined {
    if (!this.#candidates.has(path)) this.#candidates.set(path, this.#read(path));
    return this.#candidates.get(path);
  }

  #read(path: string): Candidate | undefined {
    const isPlainlyBelow = sep === "/" && path.startsWith(this.root + sep);
    const name = isPlainlyBelow ? path.slice(this.root.length + 1) : relativeName(this.root, path);
    const errors: Diagnostic[] = [];
    const bytes = collect(errors, () => this.#fileSystem.readBytes(path, name));
    const { markers } = this.reading;
    const isScript = SCRIPT_FILE.test(path);
    if (bytes && isScript && !hasText(bytes, (text) => mayHoldGraphql(text, markers))) return undefined;

    const decoded = bytes && collect(errors, () => decodeDocument(bytes, name));
    const isHarmless = bytes && !decoded && !holdsDocument(bytes, name, markers);
    if (isHarmless && isScript) return undefined;
    if (isHarmless) errors.length = 0;
    const text = decoded?.text ?? (bytes && !isHarmless ? decodeLoosely(bytes.subarray(0, MAX_PIECE_BYTES)) : "");
    const generated = isGenerated(name, text, true)
      ? "always"
      : isGenerated(name, text, false)
        ? "by default"
        : undefined;
    const hasPlanApplied = isScript && appliedPlanOf(text) !== undefined;
    return { name, text, encoding: decoded?.encoding ?? UTF8, errors, generated, hasPlanApplied };
  }

  #optionsFor(path: string, { name }: Candidate): ScanOptions & { package: string } {
    const { package: folder, clients } = this.homeOf(dirname(path));
    // Text with no file on disk is a package of its own, so that its names clash with none of the project's.
    const home = this.#fileSystem.isUnsaved(path) ? name : folder!;
    return { markers: this.reading.markers, clients, package: home, payload: this.#payloads.get(path) };
  }

  #scriptOf(path: string, candidate: Candidate): ScannedScript {
    candidate.isInUse = true;
    return (candidate.script ??= scanScript(readableFileOf(candidate), this.#optionsFor(path, candidate)));
  }

  #parse(path: string, candidate: Candidate, follow: Follow): DocumentFile {
    const { text, encoding, errors } = candidate;
    const options = this.#optionsFor(path, candidate);
    candidate.isInUse = true;
    const scanned = SCRIPT_FILE.test(path)
      ? readScript(this.#scriptOf(path, candidate), options, follow)
      : scanFile(readableFileOf(candidate), options);
    const diagnostics = [...errors, ...scanned.diagnostics];
    const parsed = hasErrors(diagnostics) ? fragmentsDefinedIn(scanned) : undefined;
    const unparsedFragments = parsed ? fragmentsMentionedIn(text).filter((one) => !parsed.has(one)) : [];
    const documents = candidate.hasPlanApplied ? scanned.documents.map(asPlanOutput) : scanned.documents;
    return { ...scanned, documents, diagnostics, path, encoding, package: options.package, unparsedFragments };
  }
}

function asPlanOutput(found: FoundDocument): FoundDocument {
  return { ...found, source: { ...found.source, isConstant: true, isPlanOutput: true } };
}

function readableFileOf({ name, text, errors }: Candidate): SourceFile {
  return { name, text: errors.length > 0 ? "" : text };
}

export function fragmentsDefinedIn({ documents }: Pick<ScannedFile, "documents">): Set<string> {
  const definitions = documents.flatMap(({ source }) => source.ast.definitions);
  return new Set(definitions.flatMap((one) => (one.kind === "FragmentDefinition" ? one.name.value : [])));
}

/** A guess at the fragments of a text that does not parse. */
export function fragmentsMentionedIn(text: string): string[] {
  return Array.from(text.matchAll(/\bfragment\s+(\w+)/g), ([, name]) => name!);
}
