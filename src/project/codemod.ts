// The files that `--write` changes: the plan's documents, the scripts that import what it renamed, and all of these as the
// project's formatter has them.

import { collect, diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { typeOfAst, type Ast } from "../document/node.ts";
import { applyChanges } from "../document/text/change.ts";
import { followRenamedExports, type ExportChanges } from "../source/renamed-imports.ts";
import { SCRIPT_FILE } from "../source/scan-file.ts";
import { targetsOf } from "../source/scope.ts";
import { ScriptSyntax } from "../source/script-syntax.ts";
import type { CompiledDocument } from "./assemble/compiled-document.ts";
import type { Compilation, RewrittenFile } from "./compilation.ts";
import { defaultFiles } from "./files/default-files.ts";
import { decodeDocument } from "./files/encoding.ts";
import { isGenerated } from "./files/generated.ts";
import { relativeName } from "./files/paths.ts";
import { keepFormatted } from "./files/prettier.ts";
import type { Project } from "./project.ts";

export interface Codemod {
  readonly files: readonly RewrittenFile[];
  /** What is left to do by hand. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Completes the files that `Compilation.rewrite` gave. Unused constants are looked for only `forWriting`. */
export async function completeCodemod(
  rewritten: readonly RewrittenFile[],
  compilation: Compilation,
  project: Project,
  forWriting: boolean,
): Promise<Codemod> {
  const { files, diagnostics } = withImporters(rewritten, compilation, project, forWriting);
  const all = [...diagnostics];
  const formatted = await keepFormatted(files, project.root, all);
  return { files: formatted.filter(({ before, after }) => before !== after), diagnostics: all };
}

/** `completeCodemod` without the formatter, which is asynchronous. */
export function withImporters(
  rewritten: readonly RewrittenFile[],
  compilation: Compilation,
  project: Project,
  forWriting: boolean,
): Codemod {
  const diagnostics = forWriting ? rewritten.flatMap((file) => unusedConstantsIn(file, compilation)) : [];
  const files = new Map(rewritten.map((file) => [file.path, file]));
  const renames = new Map<string | undefined, ExportChanges>();
  for (const { path } of rewritten) {
    const changes = exportChangesOf(compilation.documentsIn(path)[0]!);
    if (changes.size > 0) renames.set(path, changes);
  }
  if (renames.size > 0) followRenames(renames, files, diagnostics, project);
  return { files: [...files.values()], diagnostics };
}

function exportChangesOf(document: CompiledDocument): ExportChanges {
  const changes = new Map<string, string | undefined>();
  if (document.template) return changes;
  const definitions = new Set(document.contents("write").definitions);
  for (const origin of (document.source.ast.definitions as readonly Ast[]).filter(typeOfAst)) {
    const { name } = document.successorsOf(origin).find((one) => definitions.has(one)) ?? {};
    if (origin.name && name !== origin.name.value) changes.set(origin.name.value, name);
  }
  return changes;
}

/** The files in the project's folder that could hold GraphQL, whether or not they are among its documents, and those that are. */
export function filesOfProject(project: Project): string[] {
  const { root, sets } = project.settings;
  const inFolder = defaultFiles(root, project.newFileSystem()).list();
  return [...new Set([...inFolder, ...sets.flatMap((set) => [...project.listedIn(set)])])];
}

/** The importers need not be among the plan's documents. Those that the user excluded only get a warning. */
function followRenames(
  renames: ReadonlyMap<string | undefined, ExportChanges>,
  files: Map<string, RewrittenFile>,
  diagnostics: Diagnostic[],
  project: Project,
): void {
  const { root, isLeftOut } = project.settings;
  const fileSystem = project.newFileSystem();
  for (const path of filesOfProject(project).filter((one) => SCRIPT_FILE.test(one))) {
    const name = relativeName(root, path);
    const text = fileSystem.peekText(path) ?? "";
    if (!/\.(?:graphql|gql)["']/i.test(text) || isGenerated(name, text, true)) continue;
    const decoded = collect([], () => decodeDocument(fileSystem.readBytes(path, name), name));
    const file = { name, text: files.get(path)?.after ?? decoded?.text ?? text };
    const changesIn = (specifier: string): ExportChanges | undefined =>
      renames.get(project.resolveImport(specifier, path));
    const { changes, stale } = followRenamedExports(new ScriptSyntax(file), changesIn);
    const warn = (message: string, offset: number): unknown =>
      diagnostics.push(
        diagnostic("warning", "meaning", message, { at: { file, offset }, remedy: "Correct this import by hand." }),
      );
    for (const one of stale)
      warn(`${one.specifier} no longer has "${one.name}", which is imported or passed on here.`, one.offset);
    if (!changes[0]) continue;
    if (!decoded || isLeftOut(path))
      warn("This imports a definition by its old name, and the file is left out.", changes[0].start);
    else
      files.set(path, {
        path,
        before: decoded.text,
        after: applyChanges(file.text, changes),
        encoding: decoded.encoding,
      });
  }
}

/** gqlex deletes no code, and a compiler may refuse an unused constant. */
function unusedConstantsIn({ path, after: text }: RewrittenFile, compilation: Compilation): Diagnostic[] {
  const documents = compilation.documentsIn(path);
  const mayLoseUse = documents.some(({ imports, source }) => source.interpolations || imports.length > 0);
  if (!mayLoseUse || !documents[0]!.template) return [];
  const before = documents[0]!.scriptSyntax;
  const after = new ScriptSyntax({ name: before.file.name, text });
  const exported = new Set<object>(
    after.statements.flatMap((one) =>
      one.type === "ExportNamedDeclaration" && one.declaration?.type === "VariableDeclaration"
        ? one.declaration.declarations
        : [],
    ),
  );
  return after.nodes.flatMap(([node, scope]) =>
    (node.type === "VariableDeclarator" ? [...targetsOf(node.id)] : []).flatMap(([target]) => {
      if (target.type !== "Identifier" || exported.has(node)) return [];
      const uses = (script: ScriptSyntax): number => script.usesOf(target.name, scope.blockOf(target.name));
      if (uses(after) !== 1 || uses(before) <= 1) return [];
      return diagnostic("note", "dropped", `Nothing in this file uses ${target.name} any more.`, {
        at: { file: after.file, offset: target.start! },
        remedy: "Delete it, unless a tool finds it here.",
      });
    }),
  );
}
