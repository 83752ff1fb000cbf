import { fail } from "../../diagnostics/diagnostic.ts";
import type { Run } from "../../plan/run/run.ts";
import { filesOfProject } from "../../project/codemod.ts";
import type { RewrittenFile } from "../../project/compilation.ts";
import { fragmentsMentionedIn } from "../../project/files/document-files.ts";
import { isGenerated } from "../../project/files/generated.ts";
import { relativeName } from "../../project/files/paths.ts";
import { spreadsMentionedIn, type LintedSet } from "../linted-set.ts";

/** For each set, the texts of its project's files that may define or spread a fragment. */
const known = new WeakMap<LintedSet, ReadonlyMap<string, string>>();

/**
 * Refuses to rename or remove a fragment that is used where gqlex does not follow: in a file outside the documents, in a
 * string without a tag, or as Apollo Client's `fragmentName`. It goes by words, so it needs no such text to parse.
 */
export function checkUnfollowedSpreads(
  { program, log, unsent }: Run,
  files: readonly RewrittenFile[],
  set: LintedSet,
): void {
  const gone = [...program.definitions, ...log.dropped].flatMap((one) => {
    const name = one.type === "frag" && one.source && one.origin.name!.value;
    return name && (one.removed || one.name !== name || unsent.has(one)) ? name : [];
  });
  if (gone.length === 0) return;
  const texts = new Map([...textsOf(set), ...files.map(({ path, after }) => [path, after] as const)]);
  const defined = new Set([...texts.values()].flatMap(fragmentsMentionedIn));
  const lacking = new Set(gone.filter((name) => !defined.has(name)));
  for (const [path, text] of lacking.size > 0 ? texts : []) {
    const inCode = Array.from(text.matchAll(/\bfragmentName\s*:\s*["'`](\w+)/g), ([, name]) => name!);
    const name = [...spreadsMentionedIn([{ text }]), ...inCode].find((one) => lacking.has(one));
    if (name)
      fail("uncovered", `${relativeName(set.project.root, path)} uses "${name}" in text that no plan applies to.`);
  }
}

function textsOf(set: LintedSet): ReadonlyMap<string, string> {
  if (!known.has(set)) {
    const { project } = set;
    const fileSystem = project.newFileSystem();
    const isSource = ([path, text]: readonly [string, string]): boolean =>
      /\.\.\.|fragment/.test(text) &&
      !project.settings.outputs.has(path) &&
      !isGenerated(relativeName(project.root, path), text, !!set.documentsIn(path)[0]);
    const all = filesOfProject(project).map((path) => [path, fileSystem.peekText(path) ?? ""] as const);
    known.set(set, new Map(all.filter(isSource)));
  }
  return known.get(set)!;
}
