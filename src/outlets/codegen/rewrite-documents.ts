import type { Types } from "@graphql-codegen/plugin-helpers";
import { visit, type ASTNode, type DefinitionNode, type DocumentNode, type NameNode } from "graphql";
import { fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { derive, toAst } from "../../document/ast.ts";
import { hasStandIn, withoutStandIns } from "../../document/interpolation.ts";
import { homeOf, nameNodeOf, typeOfAst, type Ast, type SyntaxNode } from "../../document/node.ts";
import { printDefinition } from "../../document/text/print.ts";
import { closureOf } from "../../document/usage.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { CompiledOutput } from "./compile-output.ts";
import { refuseDiverging } from "./equal-fragments.ts";
import { SourceFinder, titleOf } from "./source-finder.ts";
import { earlierPassOf, withDefinitions, withPass } from "./workarounds.ts";

/** One of Code Generator's definitions, and the definitions that the plan turned it into. */
export interface Succession {
  readonly before: DefinitionNode;
  readonly after: readonly SyntaxNode[];
  readonly home: CompiledDocument;
}

export interface Rewritten {
  readonly documents: Types.DocumentFile[];
  readonly successions: readonly Succession[];
  /** The rewritten definitions in the documents, with those that the plan added. */
  readonly emitted: ReadonlySet<SyntaxNode>;
  /** Fragments that the documents need, and that Code Generator's list does not have. */
  readonly lacking: readonly SyntaxNode[];
  readonly warnings: readonly Diagnostic[];
}

/** Swaps each of Code Generator's definitions for what the plan made of it. */
export function rewriteDocuments(given: readonly Types.DocumentFile[], output: CompiledOutput): Rewritten {
  const successions: Succession[] = [];
  const finder = new SourceFinder(output);
  const emitted = new Set<SyntaxNode>();

  const rewritten = given.map((file) => {
    const touched = new Set<CompiledDocument>();
    const definitions = definitionsIn([file]).flatMap((before) => {
      const match = typeOfAst(before as Ast) && finder.find(before, file);
      if (!match) return before;
      touched.add(match.home);
      const after = match.home.successorsOf(match.origin);
      successions.push({ before, after, home: match.home });
      for (const node of after) emitted.add(node);
      return after.map(forCodegen);
    });
    for (const node of [...touched].flatMap((home) => home.definitions)) {
      if (node.source || emitted.has(node)) continue;
      emitted.add(node);
      definitions.push(forCodegen(node));
    }
    return { file, definitions, isTouched: touched.size > 0 };
  });
  refuseDiverging(emitted, output.compilation);

  // What an earlier run generated from these very definitions would declare them a second time.
  const titles = new Set(successions.map(({ before }) => titleOf(before as Ast)));
  for (const node of emitted) titles.add(titleOf(toAst(node) as Ast));
  const isCopy = (definition: DefinitionNode): boolean =>
    finder.isGenerated(definition) && titles.has(titleOf(definition as Ast));
  const documents = rewritten.flatMap(({ file, definitions, isTouched }) => {
    const kept = definitions.filter((definition) => !isCopy(definition));
    if (!isTouched && kept.length === definitions.length) return file;
    return kept.length > 0 ? withDefinitions(file, kept) : [];
  });
  const warnings = definitionsIn(documents).flatMap((definition) => finder.warningFor(definition) ?? []);

  const names = new Set(
    documents.flatMap(
      ({ document }) =>
        (document?.definitions as readonly Ast[] | undefined)?.flatMap((one) =>
          one.operation ? [] : one.name?.value,
        ) ?? [],
    ),
  );
  const lacking = closureOf(emitted).filter((node) => node.type === "frag" && !names.has(node.name));
  return { documents, successions, emitted, lacking, warnings };
}

/** The documents before any plan. */
export function sourceFilesOf(given: readonly Types.DocumentFile[]): readonly Types.DocumentFile[] {
  return earlierPassOf(given)?.source ?? given;
}

/** Marks the files that leave a transform or the preset as the result of this plan. */
export function handOn(
  files: readonly Types.DocumentFile[],
  source: readonly Types.DocumentFile[],
  { documents }: Rewritten,
): Types.DocumentFile[] {
  return withPass(files, { source, planned: definitionsIn(documents), handedOn: definitionsIn(files) });
}

/** Fails if the plan that these files have been through gave another result. */
export function refuseSecondPlan(given: readonly Types.DocumentFile[], { documents }: Rewritten): void {
  if (holdExactly(documents, earlierPassOf(given)!.planned)) return;
  fail("setup", "Two of gqlex's outlets in this output run different plans, and only one can reach its documents.", {
    remedy: "Give them the same plan, target and vars, or leave one out. A plan can run another with use.",
  });
}

/** Whether another transform has edited the files since gqlex handed them on. */
export function isEditedSincePlan(given: readonly Types.DocumentFile[]): boolean {
  const handedOn = earlierPassOf(given)?.handedOn;
  return !!handedOn && !holdExactly(given, handedOn);
}

function holdExactly(files: readonly Types.DocumentFile[], definitions: readonly DefinitionNode[]): boolean {
  return definitionsIn(files).map(printDefinition).join() === definitions.map(printDefinition).join();
}

/** The result with the edits of the transforms that followed gqlex/transform. */
export function withLaterEdits(rewritten: Rewritten, given: readonly Types.DocumentFile[]): Rewritten {
  if (!isEditedSincePlan(given)) return rewritten;
  refuseSecondPlan(given, rewritten);
  const titles = new Set(definitionsIn(given).map((definition) => titleOf(definition as Ast)));
  const lacking = rewritten.lacking.filter((node) => !titles.has(titleOf(toAst(node) as Ast)));
  return { ...rewritten, documents: [...given], lacking };
}

export function definitionsIn(files: readonly Types.DocumentFile[]): DefinitionNode[] {
  return files.flatMap(({ document }) => document?.definitions ?? []);
}

/** The documents, and one more for each fragment that they lack. An external one is declared in another file. */
export function completed({ documents, lacking }: Rewritten, areExternal = false): Types.DocumentFile[] {
  const more = lacking.map((node) => {
    const document = { kind: "Document", definitions: [forCodegen(node)] } as DocumentNode;
    return {
      location: homeOf(node).file.name,
      document,
      rawSDL: printDefinition(document.definitions[0]!),
      ...(areExternal && { type: "external" }),
    } as Types.DocumentFile;
  });
  return [...documents, ...more];
}

export function textsOf({ document }: Types.DocumentFile): string[] {
  return document?.definitions.map(printDefinition) ?? [];
}

/** The definition's AST without the stand-ins for unknown interpolations, since Code Generator ignores interpolations. */
export function forCodegen(node: SyntaxNode): DefinitionNode {
  const ast = toAst<DefinitionNode>(node);
  if (!homeOf(node).interpolations) return ast;
  const isMember = ({ kind }: ASTNode): boolean =>
    /^(Field|FragmentSpread|Directive|Argument|ObjectField|VariableDefinition)$/.test(kind);
  return visit(ast, {
    enter(inner: ASTNode, key) {
      if (isMember(inner) && withoutStandIns(nameNodeOf(inner as Ast)!.value) === "") return null;
      if (key === "alias" && withoutStandIns((inner as NameNode).value) === "") return null;
      const text = (inner as { value?: unknown }).value;
      return typeof text === "string" && hasStandIn(text)
        ? derive<object>(inner, { value: withoutStandIns(text) })
        : undefined;
    },
  });
}
