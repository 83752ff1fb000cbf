import type { Types } from "@graphql-codegen/plugin-helpers";
import { dirname } from "node:path";
import { parse, print, type DefinitionNode } from "graphql";
import { diagnostic, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { typeOfAst, type Ast } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { PARSE_OPTIONS } from "../../document/source-document.ts";
import { printDefinition } from "../../document/text/print.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Compilation } from "../../project/compilation.ts";
import { hasGeneratedMark } from "../../project/files/generated.ts";
import { relativeName } from "../../project/files/paths.ts";
import type { CompiledOutput } from "./compile-output.ts";
import { locationOf, withoutOverride } from "./workarounds.ts";

/** A definition as gqlex read it. */
export interface SourceDefinition {
  readonly origin: Ast;
  readonly home: CompiledDocument;
}

/** Finds Code Generator's definitions in the program, and knows why the others are not there. */
export class SourceFinder {
  readonly #output: CompiledOutput;
  readonly #claimed = new Set<Ast>();
  readonly #generated = new Set<DefinitionNode>();
  readonly #warnings = new Map<DefinitionNode, Diagnostic>();

  constructor(output: CompiledOutput) {
    this.#output = output;
  }

  /** Fails if another transform has changed the definition, since gqlex would drop that change. */
  find(given: DefinitionNode, file: Types.DocumentFile): SourceDefinition | undefined {
    const { compilation, pathOf, isGenerated, project } = this.#output;
    const path = pathOf(locationOf(given, file));
    const isCovered = (): boolean => !project.settings.plan.documents || !!project.setOf(path);
    if (isGenerated(path)) {
      this.#generated.add(given);
      if (isCovered() && !hasGeneratedMark(file.rawSDL ?? "")) {
        const remedy = "Leave it out of Code Generator's documents.";
        this.#warn(given, path, "This file is generated, so the plan is not applied to it.", remedy);
      }
      return undefined;
    }

    const definition = withoutOverride(given);
    const text = print(definition);
    const namesakes = namesakesOf(definition as Ast, compilation);
    const isEqual = ({ origin }: SourceDefinition): boolean => printDefinition(origin as DefinitionNode) === text;
    const own = namesakes.filter(({ home }) => home.path === path);
    // A loader may have put in what the file imports, and a definition without a place may be from a merged file.
    const mayLieElsewhere = !definition.loc || (own.length === 0 && isCovered());
    const beside = namesakes.filter(({ home }) => dirname(home.path) === dirname(path));
    const equal = (mayLieElsewhere ? [own, beside, namesakes] : [own])
      .map((some) => some.filter(isEqual))
      .find((some) => some.length > 0);
    // Code Generator leaves out interpolations, and does not read a template's escapes.
    const matches =
      equal ??
      own.filter(({ origin, home }) => home.source.interpolations || haveSameOutline(origin, definition as Ast));
    if (!equal && own[0] && (!matches[0] || !isAsLoaded(definition, file))) refuseChanged(matches[0] ?? own[0]);

    const match = matches.find(({ origin }) => !this.#claimed.has(origin)) ?? matches[0];
    if (match) this.#claimed.add(match.origin);
    else if (isCovered() || compilation.documentsIn(path).length > 0) {
      const name = (given as Ast).name?.value ?? "an operation";
      const message = `gqlex does not find "${name}" in ${relativeName(compilation.root, path)}, so no plan applies to it.`;
      this.#warn(given, path, message, 'If it has a tag of your own, list that under "tags" in the plan.');
    }
    return match;
  }

  /** Whether `find` passed over the definition because a tool wrote its file. */
  isGenerated(definition: DefinitionNode): boolean {
    return this.#generated.has(definition);
  }

  /** Why `find` did not find it, unless the user knows. */
  warningFor(definition: DefinitionNode): Diagnostic | undefined {
    return this.#warnings.get(definition);
  }

  #warn(definition: DefinitionNode, path: string, message: string, remedy: string): void {
    const { compilation, project } = this.#output;
    if (project.settings.resolved.steps.length === 0) return;
    const place = { file: relativeName(compilation.root, path), line: 1, column: 1 };
    this.#warnings.set(definition, { ...diagnostic("warning", "setup", message, { remedy }), place });
  }
}

export function titleOf(definition: Ast): string {
  return `${typeOfAst(definition)} ${definition.name?.value ?? ""}`;
}

const byTitle = new WeakMap<Compilation, Map<string, SourceDefinition[]>>();

function namesakesOf(definition: Ast, compilation: Compilation): SourceDefinition[] {
  let index = byTitle.get(compilation);
  if (!index) {
    byTitle.set(compilation, (index = new Map()));
    for (const home of compilation.documents)
      for (const origin of home.source.ast.definitions as readonly Ast[])
        append(index, titleOf(origin), { origin, home });
  }
  return index.get(titleOf(definition)) ?? [];
}

/** A rough comparison by names, aliases and counts. */
function haveSameOutline(a: Ast, b: Ast): boolean {
  const ours = (a.selectionSet?.selections ?? []) as readonly Ast[];
  const theirs = (b.selectionSet?.selections ?? []) as readonly Ast[];
  return (
    a.name?.value === b.name?.value &&
    a.alias?.value === b.alias?.value &&
    (a.arguments?.length ?? 0) === (b.arguments?.length ?? 0) &&
    (a.directives?.length ?? 0) === (b.directives?.length ?? 0) &&
    ours.length === theirs.length &&
    ours.every((one, index) => haveSameOutline(one, theirs[index]!))
  );
}

/** Whether the definition is still what the text that Code Generator loaded says. True if that text does not tell. */
function isAsLoaded(definition: DefinitionNode, { rawSDL = "" }: Types.DocumentFile): boolean {
  const body = definition.loc?.source.body;
  const text = print(definition);
  try {
    const loaded = parse(body && rawSDL.includes(body) ? body : rawSDL, PARSE_OPTIONS);
    return loaded.definitions.some((one) => print(one) === text);
  } catch {
    return true;
  }
}

function refuseChanged({ origin, home: { source } }: SourceDefinition): never {
  fail("setup", "Another document transform changed this definition before gqlex, which works on the files.", {
    at: { file: source.file, offset: source.toFile(origin.loc!.start) },
    remedy: "List gqlex/transform first in documentTransforms.",
  });
}
