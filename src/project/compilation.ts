import type { DefinitionNode, DocumentNode } from "graphql";
import { collect, diagnostic, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { placeOf, type Place } from "../diagnostics/place.ts";
import { toAst } from "../document/ast.ts";
import { homeOf, isOperation, positionOf, type SyntaxNode } from "../document/node.ts";
import { HOLE } from "../document/source-document.ts";
import { applyChanges } from "../document/text/change.ts";
import { printDefinition } from "../document/text/print.ts";
import { closureOf, isOpenEnded } from "../document/usage.ts";
import type { StepReport } from "../plan/run/run-plan.ts";
import type { Encoding } from "./files/encoding.ts";
import type { ProjectFile } from "./files/document-files.ts";
import type { Member } from "./link/build-import-graph.ts";
import type { Outcome } from "./assemble/edited-document.ts";
import { changesIn, isVacated, refuseVacated } from "./assemble/text-edits.ts";

/** An operation or a fragment after the plan. */
export class Definition {
  /** @internal */
  readonly node: SyntaxNode;
  /** @internal */
  readonly outcome: Outcome;

  constructor(node: SyntaxNode, outcome: Outcome) {
    this.node = node;
    this.outcome = outcome;
  }

  get name(): string | undefined {
    return this.node.name || undefined;
  }

  get type(): "query" | "mutation" | "subscription" | "frag" {
    return this.node.type as Definition["type"];
  }

  /** The real path of its file. */
  get path(): string {
    return this.outcome.memberOf(homeOf(this.node)).file.path;
  }

  get place(): Place {
    return placeOf(positionOf(this.node)!);
  }

  /** Whether its whole text is known: it has no interpolation within, and all its fragments were found. */
  get isComplete(): boolean {
    return (
      !isOpenEnded(this.node) && !(closureOf(this.node).some((one) => homeOf(one).holes) && this.text.includes(HOLE))
    );
  }

  /** The definition, followed by exactly the fragments that it needs. */
  get document(): DocumentNode {
    return { kind: "Document", definitions: closureOf(this.node).map(toAst<DefinitionNode>) } as DocumentNode;
  }

  /** `document` as graphql-js prints it. */
  get text(): string {
    return this.document.definitions.map(printDefinition).join("\n\n");
  }
}

export interface RewrittenFile {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly encoding: Encoding;
}

/** The one result that every outlet presents. */
export class Compilation {
  /** The folder that the file names in places start from. */
  readonly root: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly steps: readonly StepReport[];
  /** @internal */
  readonly outcomes: readonly Outcome[];
  #members: Map<string, { outcome: Outcome; members: Member[] }> | undefined;

  constructor(
    root: string,
    outcomes: readonly Outcome[],
    steps: readonly StepReport[],
    diagnostics: readonly Diagnostic[],
  ) {
    this.root = root;
    this.outcomes = outcomes;
    this.steps = steps;
    this.diagnostics = diagnostics;
  }

  /** The operations of the plan's documents, in source order. */
  get operations(): Definition[] {
    return this.definitions.filter(({ node, outcome }) => isOperation(node) && outcome.memberOf(homeOf(node)).own);
  }

  get fragments(): Definition[] {
    return this.definitions.filter(({ type }) => type === "frag");
  }

  get definitions(): Definition[] {
    return [...this.#byPath().values()].flatMap(({ outcome, members }) =>
      members.flatMap(({ found }) =>
        outcome.documentOf(found.source).selections!.map((node) => new Definition(node, outcome)),
      ),
    );
  }

  /** The real paths of the files that hold documents. */
  get paths(): string[] {
    return [...this.#byPath().keys()];
  }

  /** @internal */
  membersIn(path: string): { outcome: Outcome; members: readonly Member[] } | undefined {
    return this.#byPath().get(path);
  }

  /**
   * The files among the plan's documents whose text the plan changes. With `forWriting`, a file or template that would
   * be left without definitions is an error.
   */
  rewrite(paths: readonly string[] = this.paths, forWriting = false): RewrittenFile[] {
    const errors: Diagnostic[] = [];
    const files = paths.flatMap((path) => {
      const { outcome, members = [] } = this.membersIn(path) ?? {};
      const sources = members.filter(({ own }) => own).map(({ found }) => found.source);
      for (const source of forWriting ? sources : []) {
        if (isVacated(outcome!, source, "write")) collect(errors, () => refuseVacated(source));
      }
      const changes = sources.flatMap((source) => changesIn(outcome!, source, "write"));
      if (sources.length === 0) return [];
      const { file, encoding }: ProjectFile = members[0]!.file;
      const after = applyChanges(file.text, changes);
      const differs = (other: Outcome): boolean =>
        other !== outcome &&
        other.gathered.members.has(sources[0]!) &&
        applyChanges(
          file.text,
          sources.flatMap((source) => changesIn(other, source, "write")),
        ) !== after;
      if (forWriting && this.outcomes.some(differs)) {
        const message = "Two configured projects share this file, and the plan would edit it differently for each.";
        const remedy = 'Narrow the plan, or apply it to one project by naming "schema" and "documents".';
        errors.push(diagnostic("error", "meaning", message, { at: { file, offset: 0 }, remedy }));
      }
      return after === file.text ? [] : [{ path, before: file.text, after, encoding }];
    });
    throwErrors(errors);
    return files;
  }

  /** A file that two programs hold belongs to the first that has it among its own documents. */
  #byPath(): Map<string, { outcome: Outcome; members: Member[] }> {
    if (this.#members) return this.#members;
    this.#members = new Map();
    for (const outcome of this.outcomes) {
      for (const member of outcome.gathered.members.values()) {
        const known = this.#members.get(member.file.path);
        if (known?.outcome === outcome) known.members.push(member);
        else if (!known || (member.own && !known.members[0]!.own))
          this.#members.set(member.file.path, { outcome, members: [member] });
      }
    }
    return this.#members;
  }
}
