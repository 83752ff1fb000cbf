import type { Types } from "@graphql-codegen/plugin-helpers";
import { visit, type ASTNode, type DefinitionNode, type DocumentNode, type NameNode } from "graphql";
import { diagnostic, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { toAst } from "../../document/ast.ts";
import { hasStandIn, withoutStandIns } from "../../document/interpolation.ts";
import { homeOf, nameNodeOf, typeOfAst, type Ast, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { printDefinition } from "../../document/text/print.ts";
import { closureOf } from "../../document/usage.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { CompiledOutput } from "./compile-output.ts";
import { refuseDiverging } from "./equal-fragments.ts";
import { originalFileOf, withDefinitions, withoutOverride } from "./workarounds.ts";

/** One of Code Generator's definitions, and the definitions that the plan turned it into. */
export interface Succession {
  readonly before: DefinitionNode;
  readonly after: readonly SyntaxNode[];
  readonly home: CompiledDocument;
}

export interface Rewritten {
  readonly documents: Types.DocumentFile[];
  readonly successions: readonly Succession[];
  /** Fragments that the documents need, and that Code Generator's list does not have. */
  readonly lacking: readonly SyntaxNode[];
  readonly warnings: readonly Diagnostic[];
}

/** Swaps each of Code Generator's definitions for what the plan made of it. */
export function rewriteDocuments(
  given: readonly Types.DocumentFile[],
  { compilation, pathOf }: CompiledOutput,
): Rewritten {
  const successions: Succession[] = [];
  const warnings: Diagnostic[] = [];
  const claimed = new Set<object>();
  const emitted = new Set<SyntaxNode>();

  const documents = given.map(originalFileOf).flatMap((file) => {
    const compiled = compilation.documentsIn(pathOf(file));
    if (compiled.length === 0 || !file.document) return file;
    const written = new Map<string, { origin: Ast; home: CompiledDocument }[]>();
    for (const home of compiled)
      for (const origin of home.source.ast.definitions as readonly Ast[])
        append(written, titleOf(origin), { origin, home });
    const touched = new Set<CompiledDocument>();
    const definitions = file.document.definitions.flatMap((before) => {
      if (!typeOfAst(before as Ast)) return before;
      const namesakes = written.get(titleOf(before as Ast)) ?? [];
      const same = namesakes.filter(
        ({ origin, home }) => home.source.interpolations || haveSameOutline(origin, withoutOverride(before) as Ast),
      );
      const match = same.find(({ origin }) => !claimed.has(origin)) ?? same[0];
      if (!match && namesakes.length > 0) refuseChanged(namesakes[0]!);
      if (!match) {
        const message = `gqlex does not find "${(before as Ast).name?.value ?? "an operation"}" in ${compiled[0]!.file.name}, so no plan applies to it.`;
        warnings.push(
          diagnostic("warning", "setup", message, {
            remedy: 'If it has a tag of your own, list that under "tags" in the plan.',
          }),
        );
        return before;
      }
      claimed.add(match.origin);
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
    return definitions.length > 0 ? withDefinitions(file, definitions) : [];
  });

  refuseDiverging(emitted, compilation);

  const names = new Set(
    documents.flatMap(
      ({ document }) =>
        (document?.definitions as readonly Ast[] | undefined)?.flatMap((one) =>
          one.operation ? [] : one.name?.value,
        ) ?? [],
    ),
  );
  const lacking = closureOf(...emitted).filter((node) => node.type === "frag" && !names.has(node.name));
  return { documents, successions, lacking, warnings };
}

/** The documents, and one more for each fragment that they lack. */
export function completed({ documents, lacking }: Rewritten): Types.DocumentFile[] {
  const more = lacking.map((node) => {
    const document = { kind: "Document", definitions: [forCodegen(node)] } as DocumentNode;
    return {
      location: homeOf(node).file.name,
      document,
      rawSDL: printDefinition(document.definitions[0]!),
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
      return typeof text === "string" && hasStandIn(text) ? { ...inner, value: withoutStandIns(text) } : undefined;
    },
  });
}

function titleOf(definition: Ast): string {
  return `${typeOfAst(definition)} ${definition.name?.value ?? ""}`;
}

/** A rough comparison by names, aliases and counts, to detect that another transform changed a definition. */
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

function refuseChanged({ origin, home: { source } }: { origin: Ast; home: CompiledDocument }): never {
  fail("setup", "Another document transform changed this definition before gqlex, which works on the files.", {
    at: { file: source.file, offset: source.toFile(origin.loc!.start) },
    remedy: "List gqlex/transform first in documentTransforms.",
  });
}
