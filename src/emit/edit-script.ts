import type MagicString from "magic-string";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import { isOperation, keyOf, positionOf, typeOfAst, type Ast } from "../document/node.ts";
import { normalizeChanges, type TextChange } from "../document/text/change.ts";
import { isOpenEnded } from "../document/usage.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { ownTextOf } from "../source/literal-text.ts";
import { PARSING_TAGS, type Markers } from "../source/markers.ts";
import { blocksOf } from "../source/parse-script.ts";
import { scanScript } from "../source/scan-script.ts";
import type { ScriptText } from "../source/script-text.ts";
import { AstCode } from "./ast-code.ts";
import { bundlerWarnings } from "./client-compiler.ts";
import { persistedCode, type ModuleOptions } from "./module.ts";

export interface ScriptOptions extends Pick<ModuleOptions, "idOf"> {
  readonly precompile: boolean;
  readonly markers: Markers;
}

export interface EditedScript {
  readonly edited: MagicString | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** Edits the templates of a script. `code` may differ from the file, where another plugin ran first. */
export async function editScript(
  code: string,
  documents: readonly CompiledDocument[],
  options: ScriptOptions,
): Promise<EditedScript> {
  const { file } = documents[0]!;
  const rescanned = code === file.text ? undefined : [...scanScript({ name: file.name, text: code }, options).marked];
  const blocks = blocksOf({ name: file.name, text: code });
  const codes = new Map(blocks.map((block, index) => [block, new AstCode(`__gqlex${index}`)]));
  const warnings: Diagnostic[] = [];
  const changes: TextChange[] = [];
  for (const document of documents) {
    const { source, owner } = document;
    warnings.push(...bundlerWarnings(document));
    if (owner === "client-preset" || document.compiledBy) continue;
    const found = rescanned && document.script && take(rescanned, document.script);
    const template = rescanned ? found?.marking!.template : document.template;
    if (template) {
      const [start, end] = template.range;
      const ast = codes.get(blocks.find((block) => end <= block.end)!)!;
      const replacement = owner === "compiler" ? undefined : replacementFor(document, options, ast);
      changes.push(...(replacement ? [{ start, end, text: replacement }] : document.textEdits("send", found)));
    } else if (document.isChanged) {
      const message =
        "Another plugin changed or removed this template before gqlex saw it, so the plan is not applied to it.";
      warnings.push(
        diagnostic("warning", "setup", message, {
          at: { file, offset: source.toFile(0) },
          remedy: "List gqlex first among the plugins.",
        }),
      );
    }
    if (owner === "gql.tada") warnings.push(...shapeWarnings(document));
  }
  if (changes.length === 0) return { edited: undefined, warnings };

  const edited = new (await import("magic-string")).default(code);
  for (const { start, end, text } of normalizeChanges(changes)) {
    if (start === end) edited.appendLeft(start, text);
    else edited.update(start, end, text);
  }
  // The blocks of a component need not see each other's declarations.
  for (const [{ end }, { builders }] of codes) if (builders) edited.appendLeft(end, `\n;${builders}`);
  return { edited, warnings };
}

function take(scripts: ScriptText[], wanted: ScriptText): ScriptText | undefined {
  const index = scripts.findIndex((one) => ownTextOf(one, "\0") === ownTextOf(wanted, "\0"));
  return index < 0 ? undefined : scripts.splice(index, 1)[0];
}

/** Code that takes the place of the whole template: null, a persisted id, or an AST. */
function replacementFor(
  document: CompiledDocument,
  { idOf, precompile }: ScriptOptions,
  ast: AstCode,
): string | undefined {
  const { source, template } = document;
  if (document.isEmptied("send")) return "null";
  const { definitions, held } = document.contents("send");
  const operations = definitions.filter(isOperation);
  const id = operations.length === 1 ? idOf?.(operations[0]!) : undefined;
  if (id)
    return template!.form === "string"
      ? persistedCode(id, "string")
      : ast.once(template!.range[0], persistedCode(id, "ast"));

  const isStatic = !source.interpolations && !document.hasOpaqueImports && !held.some(isOpenEnded);
  const isExecutable = held.length > 0 && source.ast.definitions.every((one) => typeOfAst(one as Ast));
  if (
    !precompile ||
    !isStatic ||
    !isExecutable ||
    held.some((one) => one.source?.interpolations) ||
    !PARSING_TAGS.test(template!.from ?? "")
  )
    return undefined;
  const documents = held.map((one) => ast.document(one, [], document.sentTextOf(one)));
  return ast.once(template!.range[0], ast.joined(documents, []));
}

/** gql.tada infers a result's type from the source text, which the plan does not change. */
function shapeWarnings({ definitions }: CompiledDocument): Diagnostic[] {
  return definitions.flatMap((node) => {
    if (!node.changed || !node.source || shapeOf(node.origin) === shapeOf(toAst(node) as Ast)) return [];
    return diagnostic(
      "warning",
      "meaning",
      `The plan changes the shape of the result of "${keyOf(node)}", and gql.tada's type for it does not follow.`,
      {
        at: positionOf(node),
        remedy: "Make this edit in the source with gqlex apply --write, or keep the response keys.",
      },
    );
  });
}

function shapeOf({ selectionSet }: Ast): string {
  const parts = ((selectionSet?.selections ?? []) as readonly Ast[]).map((one) => {
    const isOptional = one.directives?.some(({ name }) => /^(skip|include|defer)$/.test(name.value));
    return `${one.kind} ${(one.alias ?? one.name ?? one.typeCondition?.name)?.value}${isOptional ? "?" : ""}{${shapeOf(one)}}`;
  });
  return [...new Set(parts)].toSorted().join();
}
