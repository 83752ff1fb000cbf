import { refuseWithoutSchema } from "../../commands/command.ts";
import { inlineSpread } from "../../commands/inline.ts";
import { diagnostic, GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import { checkLinks } from "../../document/check-links.ts";
import type { Editor } from "../../document/editor.ts";
import { inputsOf, isInput } from "../../document/inputs.ts";
import { definitionOf, describe, hasType, homeOf, positionOf, wordFor, type SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { typingOf } from "../../document/typing.ts";
import { findAgain, findMatches, type Selection, type Taken } from "../../path/matcher.ts";
import { explainNoMatch } from "../../path/no-match.ts";
import { entersValues, type CompiledPath } from "../../path/parser.ts";
import { LEAK_REMEDY, Sharing } from "../../path/shared-fragments.ts";
import type { CompiledStep } from "../compile/compile-step.ts";
import { warnOfBuiltInputs } from "./built-inputs.ts";
import { warnOfReusedNames } from "./reused-names.ts";
import { warnOfUnsureMatches } from "./unsure-matches.ts";

/** Finds a step's matches and applies its commands to them in order. Returns the matches. */
export function runStep(step: CompiledStep, editor: Editor, exact?: boolean): readonly SyntaxNode[] {
  const { path } = step;
  editor.beginStep(step);
  if (step.preset && path.needsSchema && !editor.program.hasSchema) refuseWithoutSchema(step.preset, step.position);
  const selection = select(step, editor, exact);
  if (selection.nodes.length === 0) return selection.nodes;
  if (selection.automaton.anyCase) {
    const message = `The path ${path.text} matches only if letter case is ignored.`;
    editor.warn("letter-case", selection.nodes[0]!, message, "Write its names as the documents do.");
  }

  if (path.needsSchema) warnOfUnknownTypes(path, selection.nodes[0]!, editor);

  warnOfReusedNames(step, selection.nodes, editor);

  const found = confine(selection, step, editor);
  let matches = found;
  for (const { name, command, value } of step.commands) {
    const live = matches.filter((match) => !(command.editsParent ? match.parent : match)?.removed);
    const unsuited = live.find((match) => !hasType(command.suits, match));
    if (unsuited) {
      const remedy = `It works on: ${command.suits.map(wordFor).join(", ")}. Narrow the path.`;
      editor.refuse("unsuited", unsuited, `${name} does not suit ${describe(unsuited)}.`, remedy);
    }
    const { newLinks } = editor.log;
    const covered = command.isSelective ? live : live.filter((match) => editor.covers(match));
    matches = command.apply(covered, editor, value) ?? matches;
    // The next command may follow spreads by recursion.
    if (editor.log.newLinks > newLinks) linkNewSpreads(editor);
  }
  editor.endStep(matches);
  return found;
}

/** A step for some given matches is done with those, whatever else its path may reach. */
function select({ path, optional, only }: CompiledStep, editor: Editor, exact: boolean | undefined): Selection {
  const selection = findMatches(editor.program, path, { exact: exact || optional });
  if (only) return { ...selection, nodes: selection.nodes.filter(only) };
  warnOfUnsureMatches(path, selection.nodes, editor);
  warnOfBuiltInputs(path, editor);
  return selection;
}

/** A spread that a step wrote may lead to a fragment that a later step defines. */
function linkNewSpreads(editor: Editor): void {
  const spreads = [...editor.log.newSpreads].filter(({ removed }) => !removed);
  for (const spread of spreads) if (spread.targets.length === 0) editor.relink(spread);
  checkLinks(editor.program, spreads);
}

/** A misspelt type after "!=" excludes nothing, and the step would go on to edit too much. */
function warnOfUnknownTypes({ steps }: CompiledPath, match: SyntaxNode, editor: Editor): void {
  for (const { key, negated, accepts } of steps.flatMap(({ predicates }) => predicates)) {
    if (!negated || (key !== "on" && key !== "returns")) continue;
    if (typingOf(editor.program)!.hasType((name) => accepts!(name, false))) continue;
    editor.warn("no-match", match, `The path's ${key}!= names no type of the schema.`, "Check its spelling.");
  }
}

export function describeMiss(step: CompiledStep, program: Program): Diagnostic {
  const { message, remedy, offset } = explainNoMatch(program, step.path);
  const at = step.path.locate?.(offset);
  const limit = entersValues(step.path.steps.at(-1)!) ? " A path does not reach the values that variables hold." : "";
  return diagnostic("error", "no-match", message, {
    at,
    remedy: `${remedy}${limit} Set "optional: true" if the step may match nothing.`.trim(),
    step: at ? undefined : step,
  });
}

/**
 * Returns matches whose edits affect only the uses of a fragment that the path selected. For a shared fragment it
 * inlines spreads or fails, as the step's `shared` says.
 */
function confine(selection: Selection, step: CompiledStep, editor: Editor): readonly SyntaxNode[] {
  const { path, shared } = step;
  const reachesEveryUse = path.steps.length === 1 && !path.range;
  if (shared === "edit" || reachesEveryUse) return selection.nodes;

  const originals = new Map<SyntaxNode, SyntaxNode>();
  const originalOf = (node: SyntaxNode): SyntaxNode => {
    if (!isInput(node)) return originals.get(node) ?? node;
    // Inputs are not copied, but made anew from the copy's value.
    const holder = originalOf(node.parent!);
    return (holder !== node.parent && inputsOf(holder).find(({ origin }) => origin === node.origin)) || node;
  };
  const taken: Taken | undefined =
    selection.taken && ((file, node) => !!selection.taken!.get(file)?.has(originalOf(node)));
  let { nodes } = selection;
  const selected = new Set(nodes);
  for (;;) {
    const sharing = new Sharing({ nodes, automaton: selection.automaton }, taken);
    if (sharing.leaking.size === 0) {
      for (const suspect of sharing.suspects) editor.relyOnUses(definitionOf(suspect));
      return nodes;
    }
    const spreads = shared === "inline" ? sharing.spreadsToInline() : [];
    if (spreads.length === 0) throw new GqlexError(describeLeaks(sharing, step));
    for (const spread of spreads) {
      inlineSpread(spread, editor, (original, copy) => originals.set(copy, originalOf(original)));
    }
    // Only the first matches and their copies count, not the new inline fragments or other nodes that now fall in the
    // range.
    const again = findAgain(editor.program, path, selection.automaton, taken);
    nodes = again.filter((node) => selected.has(originalOf(node)));
  }
}

function describeLeaks(sharing: Sharing, step: CompiledStep): Diagnostic[] {
  const firstInEach = new Map([...sharing.leaking].toReversed().map((match) => [definitionOf(match), match]));
  return [...firstInEach].toReversed().map(([fragment, match]) => {
    const users = sharing.leak(match).users.map((user) => `${describe(user)} (${homeOf(user).file.name})`);
    const message = `${describe(match)} lies in ${describe(fragment)}, which is shared: the path does not select it in ${listSome(users)}.`;
    return diagnostic("error", "shared-fragment", `The ${message}`, {
      at: positionOf(match),
      remedy: LEAK_REMEDY,
      step,
    });
  });
}
