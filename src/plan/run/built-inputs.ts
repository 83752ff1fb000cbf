// A step edits the input fields and enum values that are written out. Code builds the others, and passes them in variables.

import { getNamedType, isEnumType, isInputObjectType, type GraphQLNamedType } from "graphql";
import { parametersOf } from "../../document/declarations.ts";
import type { Editor } from "../../document/editor.ts";
import { forEachInput } from "../../document/inputs.ts";
import { showInterpolation } from "../../document/interpolation.ts";
import { definitionOf, named, type SyntaxNode } from "../../document/node.ts";
import { originalOf } from "../../document/original-nodes.ts";
import type { Program } from "../../document/program.ts";
import { inputTypesWithin, isDeprecated, membersOf, type Member } from "../../document/schema-types.ts";
import { typingOf } from "../../document/typing.ts";
import { declarationsReaching, unknownsInValue, variablesIn } from "../../document/usage.ts";
import { findMatches } from "../../path/matcher.ts";
import { NodeFacts } from "../../path/node-facts.ts";
import { compilePath, entersValues, type CompiledPath, type PathStep } from "../../path/parser.ts";

/** With a schema, warns of each variable and unknown interpolation that could hold what the path selects in a value. */
export function warnOfBuiltInputs(path: CompiledPath, editor: Editor): void {
  const last = path.steps.at(-1)!;
  const typing = entersValues(last) && typingOf(editor.program);
  if (!typing) return;
  const held = new Map<GraphQLNamedType | undefined, string | undefined>();
  const heldIn = (type: GraphQLNamedType | undefined): string | undefined => {
    if (!held.has(type)) held.set(type, type && selectedWithin(type, last));
    return held.get(type);
  };
  // Code still builds values of the type that a node had before an earlier step changed it.
  const heldBy = (node: SyntaxNode): string | undefined =>
    heldIn(typing.typeOf(originalOf(node) ?? node)) ?? heldIn(typing.typeOf(node));
  const holders = holdersOnTheWay(path, editor.program).filter((holder) =>
    last.predicates.every(({ key, test }) => key !== "file" || test(holder, false, new NodeFacts(editor.program))),
  );

  for (const variable of new Set(holders.flatMap(declarationsUsedBy))) {
    const member = heldBy(variable);
    const message = `Code builds the value of "$${variable.name}", which may hold ${member}.`;
    if (member) editor.warn("meaning", variable, message, "Make the step's change in that code too.");
  }
  for (const holder of holders.filter((one) => unknownsInValue(one).length > 0)) {
    forEachInput(holder, (input) => {
      const member = input.interpolation && heldBy(input.parent!);
      const message = member && `${showInterpolation(input.interpolation!)} may give ${member}.`;
      if (message) editor.warn("uncovered", input, message, "Make the step's change in that code too.");
    });
  }
}

/** The arguments and variables whose values the path enters. */
function holdersOnTheWay(path: CompiledPath, program: Program): readonly SyntaxNode[] {
  const first = path.steps.findIndex(entersValues);
  const below = path.steps[first]!.deep ? compilePath("//.../*[type=arg]").steps : [];
  const reached = (steps: readonly PathStep[]): readonly SyntaxNode[] =>
    steps.length > 0 ? findMatches(program, { ...path, range: undefined, steps }, { exact: true }).nodes : [];
  const before = path.steps.slice(0, first);
  const all = new Set([...reached(before), ...(below.length > 0 ? reached([...before, ...below]) : [])]);
  return [...all].filter(({ type }) => type === "arg" || type === "var");
}

/** The operations' variables in a value. A fragment's own get their values from its spreads. */
function declarationsUsedBy(holder: SyntaxNode): SyntaxNode[] {
  if (holder.type === "var") return holder.parent!.type === "frag" ? [] : [holder];
  const definition = definitionOf(holder);
  return variablesIn(holder.value!)
    .filter(({ name }) => !named(parametersOf(definition), name.value))
    .flatMap(({ name }) => declarationsReaching(definition, name.value));
}

/** The first member that the step would select in a value of this type, at any depth, as `Type.name`. */
function selectedWithin(start: GraphQLNamedType, step: PathStep): string | undefined {
  for (const type of inputTypesWithin(start)) {
    const isKind = isEnumType(type)
      ? step.types.includes("enum")
      : isInputObjectType(type) && step.types.includes("infld");
    const found = isKind && membersOf(type).find((member) => wouldSelect(step, member, type));
    if (found) return `${type.name}.${found.name}`;
  }
  return undefined;
}

/** A predicate that the schema does not decide is taken to hold. */
function wouldSelect(step: PathStep, member: Member, owner: GraphQLNamedType): boolean {
  const returns = "type" in member ? getNamedType(member.type).name : owner.name;
  const texts = new Map(Object.entries({ name: member.name, on: owner.name, returns }));
  return step.predicates.every(({ key, negated, accepts }) => {
    if (key === "deprecated") return isDeprecated(member) !== negated;
    return !texts.has(key) || accepts!(texts.get(key)!, false) !== negated;
  });
}
