import { suggest } from "../diagnostics/suggest.ts";
import { aliasOf, hasType, isFragmentUse, wordFor, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { childrenAndInputsOf } from "./automaton.ts";
import { findMatches } from "./matcher.ts";
import type { CompiledPath, PathStep } from "./parser.ts";

export interface Explanation {
  readonly message: string;
  readonly remedy: string;
  /** The offset in the path of the first step that matched nothing. */
  readonly offset: number;
}

/** For a path that selects nothing, names the first step without a match and suggests what was meant. */
export function explainNoMatch(
  program: Program,
  path: CompiledPath,
  documents: readonly SyntaxNode[] = program.documents,
): Explanation {
  let above = documents;
  for (const [index, step] of path.steps.entries()) {
    const { nodes } = findMatches(
      program,
      { ...path, range: undefined, steps: path.steps.slice(0, index + 1) },
      { documents },
    );
    if (nodes.length > 0) {
      above = nodes;
      continue;
    }
    const text = path.text.slice(step.start, step.end).trim();
    const where = index === 0 ? "in the documents" : `below ${path.text.slice(0, path.steps[index - 1]!.end).trim()}`;
    const message = `The path ${path.text} selects nothing: there is no ${text} ${where}.`;
    return { message, remedy: whatIsNear(step, text, candidatesBelow(above, step), index === 0), offset: step.start };
  }
  const message = `The path ${path.text} selects nothing: no file has enough matches for its range.`;
  return { message, remedy: "Matches count from 0 in each file.", offset: 0 };
}

function candidatesBelow(nodes: readonly SyntaxNode[], step: PathStep): SyntaxNode[] {
  const holders = new Set(nodes);
  const candidates: SyntaxNode[] = [];
  for (const holder of holders) {
    for (const target of holder.targets) holders.add(target);
    for (const child of childrenAndInputsOf(holder)) {
      if (!child.interpolation) candidates.push(child);
      if (step.deep || isFragmentUse(child)) holders.add(child);
    }
  }
  return candidates;
}

function whatIsNear(step: PathStep, text: string, candidates: readonly SyntaxNode[], first: boolean): string {
  const suited = candidates.filter((node) => hasType(step.types, node));
  const name = step.name ?? /\b(?:name|key)\s*=\s*"?(\w+)/.exec(text)?.[1];
  const otherType = candidates.find((node) => node.name === name && !hasType(step.types, node));
  const aliased = suited.find((node) => name && aliasOf(node) === name);
  if (name && suited.some((node) => node.name === name)) {
    const elsewhere = aliased ? ` Elsewhere it is an alias of "${aliased.name}".` : "";
    return `"${name}" is there, but not with the type or the predicates that the step asks for.${elsewhere}`;
  }
  if (aliased) return `"${name}" is an alias. Write ${aliased.name}[alias=${name}] or *[key=${name}].`;
  if (otherType) {
    const word = wordFor(otherType.type);
    return `"${name}" is ${/^[aei]/.test(word) ? "an" : "a"} ${word} there. Write ${name}[type=${otherType.type}].`;
  }
  if (first && !step.deep && step.types.includes("fld")) {
    return "A path starts at the document: begin with //query, //mutation, //subscription or //.../.";
  }
  return suggest(name ?? "", suited.map((node) => node.name).filter(Boolean));
}
