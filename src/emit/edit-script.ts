import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import { isOperation, typeOfAst, type Ast, type SyntaxNode } from "../document/node.ts";
import { applyChanges, type TextChange } from "../document/text/change.ts";
import { closureOf, isOpenEnded } from "../document/usage.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { PARSING_TAGS, type Markers } from "../source/markers.ts";
import { blocksOf } from "../source/parse-script.ts";
import { finderIn } from "../source/same-templates.ts";
import type { Offsets, Template } from "../source/script-text.ts";
import { AstCode } from "./ast-code.ts";
import { findDefinitions, printOf } from "./bundle-check/find-definitions.ts";
import { bundlerWarnings } from "./client-compiler.ts";
import { minifyTemplate } from "./minify-template.ts";
import { idOf, keepsSelections, type PersistedIds } from "./persisted-ids.ts";
import { shapeWarnings } from "./tada-shapes.ts";

export interface ScriptOptions {
  readonly persisted: PersistedIds | undefined;
  readonly precompile: boolean;
  readonly minifies: (document: CompiledDocument) => boolean;
  readonly markers: Markers;
  /** The extension for the code's language, if another plugin has compiled the file to that. It may be only a part of it. */
  readonly compiledTo?: string | undefined;
}

/** One expression of a script, and the changes within it. */
export interface TemplateEdit {
  readonly range: Offsets;
  readonly changes: readonly TextChange[];
}

export interface EditedScript {
  /** None lies within another. */
  readonly templates: readonly TemplateEdit[];
  /** The end of each block with an edit, and the functions that the edits call. Blocks need not see each other's. */
  readonly blocks: readonly { readonly end: number; readonly functions: string }[];
  readonly warnings: readonly Diagnostic[];
}

interface Placed extends TemplateEdit {
  readonly toMinify: Template | undefined;
}

/** Works out the edits of a script's templates. `code` may differ from the file, where another plugin ran first. */
export function editScript(code: string, documents: readonly CompiledDocument[], options: ScriptOptions): EditedScript {
  const { file } = documents[0]!;
  const { compiledTo } = options;
  const given = { name: file.name + (compiledTo ?? ""), text: code };
  const find = code === file.text ? undefined : finderIn(given, options.markers);
  const blocks = blocksOf(given).map(({ end }, index) => ({ end, ast: new AstCode(`__gqlex${index}`) }));
  const blockOf = ([, end]: Offsets): (typeof blocks)[number] => blocks.find((block) => end <= block.end) ?? blocks[0]!;
  const warnings: Diagnostic[] = [];
  const placed: Placed[] = [];
  for (const document of documents) {
    const { owner } = document;
    warnings.push(...bundlerWarnings(document));
    if (owner === "client-preset" || document.compiledBy) continue;
    const found = find && document.script && find(document.script);
    const template = find ? found?.marking!.template : document.template;
    if (template) {
      const { range } = template;
      // Of a call whose function has lost its name, only the argument was found.
      const isArgument = template.form === "string" && document.template!.form === "call";
      const text =
        owner === "compiler" || isArgument ? undefined : replacementFor(document, options, blockOf(range).ast);
      const changes = text ? [{ start: range[0], end: range[1], text }] : document.textEdits("send", found);
      placed.push({ range, changes, toMinify: !text && options.minifies(document) ? document.template : undefined });
    } else if (document.isChanged && !compiledTo && !holdsResultOf(document, code))
      warnings.push(lostTemplateWarning(document));
    if (document.script?.isJoinedByCode && document.definitions.some((one) => idOf(one, options.persisted)))
      warnings.push(joinedIdWarning(document));
    if (owner === "gql.tada") warnings.push(...shapeWarnings(document));
  }
  const templates = outermostOf(placed, code).filter(({ changes }) => changes.length > 0);
  const edited = new Set(templates.map(({ range }) => blockOf(range)));
  return { templates, blocks: [...edited].map(({ end, ast }) => ({ end, functions: ast.builders })), warnings };
}

/** The code of a template after its edit. */
export function editedCodeOf({ range, changes }: TemplateEdit, code: string): string {
  return applyChanges(code, changes, ...range);
}

/** Makes the edit of a template in another's interpolation a part of that one's, which may drop or move it. */
function outermostOf(placed: readonly Placed[], code: string): TemplateEdit[] {
  const done: TemplateEdit[] = [];
  for (const { range, changes: own, toMinify } of placed.toSorted(
    ({ range: a }, { range: b }) => a[1] - b[1] || b[0] - a[0],
  )) {
    let changes = own;
    while (done.length > 0 && done.at(-1)!.range[0] >= range[0]) {
      const inner = done.pop()!;
      const [before, after] = [code.slice(...inner.range), editedCodeOf(inner, code)];
      const isCut = changes.some(({ start, end }) => start < inner.range[1] && inner.range[0] < end);
      changes = isCut
        ? changes.map((change) => ({ ...change, text: change.text.replaceAll(before, () => after) }))
        : [...changes, ...inner.changes];
    }
    const text = toMinify && minifyTemplate(editedCodeOf({ range, changes }, code), toMinify);
    const isNew = text && text !== code.slice(...range);
    done.push({ range, changes: isNew ? [{ start: range[0], end: range[1], text }] : changes });
  }
  return done;
}

/** Whether an earlier pass has edited the template, and a compiler has since dropped its mark. */
function holdsResultOf({ definitions }: CompiledDocument, code: string): boolean {
  const found = [...findDefinitions(code, new Set(definitions.map(({ name }) => name)))];
  return definitions.every((node) => found.some(({ form, print }) => print === printOf(toAst(node), form)));
}

function joinedIdWarning({ file, source }: CompiledDocument): Diagnostic {
  const message = "The code joins this string with others, so it stays a text and is not replaced by its id.";
  const remedy = "Interpolate its fragments into it.";
  return diagnostic("warning", "interpolation", message, { at: { file, offset: source.toFile(0) }, remedy });
}

function lostTemplateWarning({ file, source }: CompiledDocument): Diagnostic {
  const message =
    "Another plugin changed or removed this template before gqlex saw it, so the plan is not applied to it.";
  const remedy = "List gqlex first among the plugins.";
  return diagnostic("warning", "setup", message, { at: { file, offset: source.toFile(0) }, remedy });
}

/** Code that takes the place of the whole template: null, a persisted id, or an AST. */
function replacementFor(
  document: CompiledDocument,
  { persisted, precompile }: ScriptOptions,
  ast: AstCode,
): string | undefined {
  const template = document.template!;
  if (document.isEmptied("send")) return "null";
  const { held } = document.contents("send");
  const [operation, second] = held.filter(isOperation);
  const id = second || document.script?.isJoinedByCode ? undefined : idOf(operation, persisted);
  if (id && template.form === "string") return JSON.stringify(id);
  if (!id && !(precompile && canBePrecompiled(document, held))) return undefined;

  const joined = (definitions: readonly SyntaxNode[]): string =>
    ast.joined(
      definitions.map((one) => ast.document(one, [], id ? undefined : document.sentTextOf(one))),
      [],
    );
  if (!id) return ast.once(template.range[0], joined(held));
  const whole = keepsSelections(document, persisted!) ? joined(closureOf(operation!)) : undefined;
  return ast.once(template.range[0], ast.persisted(id, operation!, whole));
}

function canBePrecompiled(
  { source, template, hasOpaqueImports }: CompiledDocument,
  held: readonly SyntaxNode[],
): boolean {
  const isStatic =
    !source.interpolations && !hasOpaqueImports && !held.some((one) => isOpenEnded(one) || one.source?.interpolations);
  const isExecutable = held.length > 0 && source.ast.definitions.every((one) => typeOfAst(one as Ast));
  return isStatic && isExecutable && PARSING_TAGS.test(template!.from ?? "");
}
