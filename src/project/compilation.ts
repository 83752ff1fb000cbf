import { resolve } from "node:path";
import {
  diagnostic,
  distinct,
  errorsAmong,
  messageAndPlaceOf,
  throwErrors,
  type Diagnostic,
} from "../diagnostics/diagnostic.ts";
import { countBelow } from "../diagnostics/place.ts";
import { isOperation } from "../document/node.ts";
import { append } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { applyChanges, normalizeChanges, type TextChange } from "../document/text/change.ts";
import type { StepReport } from "../plan/run/run.ts";
import { withImportsFollowing } from "../source/edit-imports.ts";
import { slotsOf } from "../source/script-text.ts";
import type { CompiledDocument } from "./assemble/compiled-document.ts";
import { Definition } from "./definition.ts";
import type { Encoding } from "./files/encoding.ts";

export interface RewrittenFile {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly encoding: Encoding;
}

/**
 * The result of compiling a project. With `keepErrors` its diagnostics may include errors. It then lacks the documents
 * that have an error, and those that depend on them.
 */
export class Compilation {
  /** The folder that the file names in places start from. */
  readonly root: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly steps: readonly StepReport[];
  /** For each file, its documents in each program that holds it. The first program is the one that it belongs to. */
  readonly #files = new Map<string, CompiledDocument[][]>();
  /** The constants of whole definitions. Their files are never edited for them. */
  readonly #constants = new Map<SourceDocument, CompiledDocument>();
  /** The files that have an error, or a document that needs one. */
  readonly #leftOut: ReadonlySet<string>;

  /** @internal */
  constructor(
    root: string,
    programs: readonly (readonly CompiledDocument[])[],
    steps: readonly StepReport[],
    diagnostics: readonly Diagnostic[],
    leftOut: ReadonlySet<string> = new Set(),
  ) {
    this.#leftOut = leftOut;
    this.root = root;
    this.steps = steps;
    this.diagnostics = diagnostics;
    for (const program of programs) {
      const files = new Map<string, CompiledDocument[]>();
      for (const document of program) {
        if (!document.source.isConstant) append(files, document.path, document);
        else if (!this.#constants.has(document.source)) this.#constants.set(document.source, document);
      }
      for (const [path, documents] of files) {
        // A file belongs to the first program that has it among its own documents.
        const others = this.#files.get(path) ?? [];
        const comesFirst = documents.some(({ isOwn }) => isOwn) && !others[0]?.[0]!.isOwn;
        this.#files.set(path, comesFirst ? [documents, ...others] : [...others, documents]);
      }
    }
  }

  /** The operations of the plan's documents, in source order. */
  get operations(): Definition[] {
    return this.definitions.filter(({ node, home }) => isOperation(node) && home.isOwn);
  }

  get fragments(): Definition[] {
    return this.definitions.filter(({ type }) => type === "frag");
  }

  get definitions(): Definition[] {
    return [...this.documents, ...this.#constants.values()].flatMap((document) =>
      document.definitions.map((node) => new Definition(node, document)),
    );
  }

  /** The real paths of the files that hold documents. */
  get paths(): string[] {
    return [...this.#files.keys()];
  }

  /** @internal */
  get documents(): CompiledDocument[] {
    return [...this.#files.values()].flatMap(([documents]) => documents!);
  }

  /** @internal Problems that gqlex fixes in a bundle, and cannot fix in the written source, in any program. */
  get warningsIfWritten(): Diagnostic[] {
    const shown = new Set(this.diagnostics.map(messageAndPlaceOf));
    const all = [...this.#files.values()].flat(2).flatMap(({ warningsIfWritten }) => warningsIfWritten);
    return distinct(all).filter((one) => !shown.has(messageAndPlaceOf(one)));
  }

  /** @internal The errors that lie in no file with documents, such as those of the plan and the schema. */
  get generalErrors(): Diagnostic[] {
    return errorsAmong(this.diagnostics).filter(
      ({ place }) => !place || !this.#leftOut.has(resolve(this.root, place.file)),
    );
  }

  /** @internal Why a file has no whole result: its own errors, or else those of the files that it may need. */
  errorsFor(path: string): Diagnostic[] {
    if (!this.#leftOut.has(path)) return [];
    const errors = errorsAmong(this.diagnostics);
    const own = errors.filter(({ place }) => place && resolve(this.root, place.file) === path);
    return own.length > 0 ? own : errors;
  }

  /** @internal */
  documentsIn(path: string): readonly CompiledDocument[] {
    return this.#files.get(path)?.[0] ?? [];
  }

  /**
   * The files among the plan's documents whose text the plan changes. With `forWriting`, it throws if the compile has
   * errors, or if a file or template would be left without definitions.
   */
  rewrite(paths: readonly string[] = this.paths, forWriting = false): RewrittenFile[] {
    if (forWriting) throwErrors([...this.diagnostics, ...paths.flatMap((path) => this.#obstaclesToWriting(path))]);
    return paths.flatMap((path) => {
      const documents = this.documentsIn(path).filter(({ isOwn }) => isOwn);
      if (documents.length === 0) return [];
      const { file, encoding } = documents[0]!;
      const after = writtenTextOf(documents);
      return after === file.text ? [] : [{ path, before: file.text, after, encoding }];
    });
  }

  #obstaclesToWriting(path: string): Diagnostic[] {
    const [first = [], ...others] = this.#files.get(path) ?? [];
    const documents = first.filter(({ isOwn }) => isOwn);
    const errors = documents.filter((document) => document.isEmptied("write")).map(emptiedError);
    if (documents[0] && others.some((other) => writtenTextOf(other) !== writtenTextOf(documents, other))) {
      const message = "Two configured projects share this file, and the plan would edit it differently for each.";
      const remedy = 'Narrow the plan, or apply it to one project by naming "schema" and "documents".';
      errors.push(diagnostic("error", "meaning", message, { at: { file: documents[0].file, offset: 0 }, remedy }));
    }
    return errors;
  }
}

/** A file's text with the edits of these documents. Another program may hold only some of a script's, given as `among`. */
function writtenTextOf(documents: readonly CompiledDocument[], among?: readonly CompiledDocument[]): string {
  const sources = among && new Set(among.map(({ source }) => source));
  const edited = sources ? documents.filter(({ source }) => sources.has(source)) : documents;
  const { text } = documents[0]!.file;
  const changes = edited.flatMap((document) => document.textEdits("write"));
  const after = applyChanges(text, changes);
  const added = edited.flatMap(({ newScriptImports }) => newScriptImports);
  return added.length > 0 || takesOutCode(changes, edited)
    ? withImportsFollowing(documents[0]!.scriptSyntax, after, added)
    : after;
}

/** Whether a change reaches into an interpolation, or gql.tada's list. Most do not, and their script is not read again. */
function takesOutCode(changes: readonly TextChange[], documents: readonly CompiledDocument[]): boolean {
  const slots = documents.flatMap(({ script }) =>
    script ? [...slotsOf(script), ...(script.marking?.list ?? [])] : [],
  );
  const inOrder = slots.length > 0 ? normalizeChanges(changes) : [];
  const starts = inOrder.map(({ start }) => start);
  return slots.some(({ start, end }) => start < (inOrder[countBelow(starts, end) - 1]?.end ?? 0));
}

function emptiedError({ source, file }: CompiledDocument): Diagnostic {
  return diagnostic(
    "error",
    "emptied",
    "The plan leaves this document without definitions, and gqlex does not delete code.",
    {
      at: { file, offset: source.toFile(source.ast.definitions[0]!.loc!.start) },
      remedy: "Delete it and its uses by hand, or narrow the plan.",
    },
  );
}
