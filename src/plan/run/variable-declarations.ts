import { isTypeSubTypeOf, type GraphQLSchema, type GraphQLType } from "graphql";
import { isLocal } from "../../clients/local-fields.ts";
import { positionsOfVariable } from "../../clients/variable-types.ts";
import { blame } from "../../document/blame.ts";
import { declarationsByName, declarationsOf, passedBy, variableNamedBy } from "../../document/declarations.ts";
import { copyOf } from "../../document/detached-nodes.ts";
import type { Editor } from "../../document/editor.ts";
import { cached } from "../../document/maps.ts";
import { describe, isOperation, liveSpreadsOf, named, type SyntaxNode, type Usage } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { variableTypeOf } from "../../document/schema-types.ts";
import { nodesFrom } from "../../document/snippet.ts";
import { dependentsOf, mayUseVariablesUnseen, usageOf, variableUsesOf } from "../../document/usage.ts";
import { UnseenVariables } from "./unseen-variables.ts";

/**
 * Declares variables that the plan starts to use, and removes those that it stops using. It records the state before
 * the plan, so that earlier mistakes are left alone.
 */
export class VariableDeclarations {
  readonly #editor: Editor;
  /** For each definition, the declarations that have had a use. */
  readonly #used = new Map<SyntaxNode, Set<SyntaxNode>>();
  /** The origins of those declarations, to recognize the copies that a function command returns. */
  readonly #usedInSource = new Set<object>();
  /** The names that an operation used without declaring them, before the plan ran. */
  readonly #undeclared = new Map<SyntaxNode, Set<string>>();
  /** The declarations that tidy removed, each with the list in which it stood. A later step may need one again. */
  readonly #tidied = new Map<SyntaxNode, { variable: SyntaxNode; among: readonly SyntaxNode[] }[]>();
  readonly #unseen: UnseenVariables;
  /** Operations to look at when the plan ends. */
  readonly #touched = new Set<SyntaxNode>();
  /** Operations with a fragment from a built package, in which the plan may have removed or added uses already. */
  readonly #withBuilt: readonly SyntaxNode[];

  constructor(editor: Editor) {
    this.#editor = editor;
    this.#unseen = new UnseenVariables(editor);
    const { definitions } = editor.program;
    const using = definitions.filter((one) => usageOf(one).variables.length + usageOf(one).parameters.length > 0);
    // Most fragments use no variable, and then an operation's own text has all its uses.
    const byFragment = dependentsOf(using.filter(({ type }) => type === "frag"));
    for (const definition of new Set([...using, ...byFragment])) {
      if (!isOperation(definition) && declarationsOf(definition).length === 0) continue;
      const missing = this.#noteUses(
        definition,
        byFragment.has(definition) ? undefined : usageOf(definition).variables,
      );
      if (missing.size > 0) this.#undeclared.set(definition, missing);
    }
    const isBuilt = (definition: SyntaxNode): boolean => !!definition.source?.isPlanOutput;
    this.#withBuilt = [...dependentsOf(definitions.filter(isBuilt))].filter((one) => isOperation(one) && !isBuilt(one));
    for (const operation of this.#withBuilt) {
      for (const variable of operation.variables) this.#usedIn(operation).add(variable);
      this.#undeclared.delete(operation);
    }
  }

  /** After a step: declares each new variable in the operations that reach it, if the schema gives its type. */
  declareNew(): void {
    const editor = this.#editor;
    for (const owner of this.#owners([...this.#withBuilt, ...editor.takeUsingMoreVariables()])) {
      // An inferred type is checked again, since it must fit the new uses too.
      const inferred = owner.variables.filter((variable) => editor.log.inferredVariables.has(variable));
      for (const name of [...inferred.map((variable) => variable.name), ...this.#noteUses(owner)]) {
        const old = named(inferred, name);
        if (!old && (this.#undeclared.get(owner)?.has(name) || this.#wasTakenOut(owner, name))) continue;
        if (!old && this.#restore(owner, name)) continue;
        const { schema } = editor.program;
        const type = schema && typeForUses(owner, name, schema);
        if (!type || (old && (old.changed || isTypeSubTypeOf(schema, variableTypeOf(old, schema)!, type)))) continue;
        const [variable] = nodesFrom("variables", `$${name}: ${String(type)}`) as [SyntaxNode];
        editor.infer(owner, variable, old);
        this.#usedIn(owner).add(variable);
      }
    }
    // The new declarations count as changes too, and need no second look.
    editor.takeUsingMoreVariables();
  }

  /** Removes the variables that lost their last use, unless text that gqlex cannot see may use them. */
  tidy(): void {
    const editor = this.#editor;
    const first = [...this.#withBuilt, ...editor.takeUsingFewerVariables()];
    for (let changed = first; changed.length > 0; changed = editor.takeUsingFewerVariables()) {
      for (const owner of this.#owners(changed)) {
        if (declarationsOf(owner).length === 0) continue;
        const unused = this.#unusedIn(owner, variableUsesOf(owner));
        if (unused.length === 0 || mayUseVariablesUnseen(owner)) continue;
        const among = owner.variables;
        editor.batch(() => {
          for (const variable of unused) {
            if (isOperation(owner) && !editor.log.inferredVariables.has(variable))
              append(this.#tidied, owner, { variable, among });
            removeFromList(variable, editor);
            this.#usedIn(owner).delete(variable);
            const passed = liveSpreadsOf(owner).map((spread) => named(passedBy(spread), variable.name));
            for (const argument of passed) if (argument) removeFromList(argument, editor);
          }
        });
      }
    }
  }

  /** At the end: refuses a use that the plan left without a declaration. */
  check(): void {
    const editor = this.#editor;
    for (const owner of this.#touched) {
      if (owner.removed) continue;
      const uses = variableUsesOf(owner);
      const declared = declarationsByName(owner);
      for (const { name, argument } of uses) {
        if (declared.has(name) || this.#undeclared.get(owner)?.has(name)) continue;
        // No server sees these uses.
        if (variableNamedBy(argument) || isLocal(argument)) continue;
        editor.beginStep(blame(argument.changed || !argument.source ? argument : owner));
        const remedy = this.#wasTakenOut(owner, name)
          ? "Remove its uses, and the variable goes by itself."
          : "Give the plan a schema that has this argument, or declare the variable with addSibling.";
        editor.refuse("invalid", argument, `Variable "$${name}" is not declared by ${describe(owner)}.`, remedy);
      }
      const names = new Set(uses.map(({ name }) => name));
      const lost = [...(this.#undeclared.get(owner) ?? [])].filter((name) => !names.has(name));
      this.#unseen.check(owner, this.#unusedIn(owner, uses), lost);
      for (const variable of owner.variables) {
        if (variable.source || this.#usedIn(owner).has(variable) || editor.program.hasSchema) continue;
        editor.beginStep(variable.step);
        editor.warn(
          "invalid",
          variable,
          `Variable "$${variable.name}" is never used.`,
          "A server will refuse it. Use it in a step.",
        );
      }
    }
  }

  /** Puts a tidied declaration back in its place, with its type and its default. Returns whether there was one. */
  #restore(owner: SyntaxNode, name: string): boolean {
    const tidied = this.#tidied.get(owner)?.findLast(({ variable }) => variable.name === name);
    if (!tidied) return false;
    const variable = copyOf(tidied.variable);
    const later = new Set(tidied.among.slice(tidied.among.indexOf(tidied.variable) + 1).map(({ origin }) => origin));
    const index = owner.variables.findIndex(({ origin }) => later.has(origin));
    this.#editor.insert(owner, [variable], index < 0 ? undefined : index);
    this.#usedIn(owner).add(variable);
    return true;
  }

  /** The variables that had a use, or may have had one in text that is gone, and have none now. */
  #unusedIn(owner: SyntaxNode, uses: Usage["variables"]): SyntaxNode[] {
    const names = new Set(uses.map(({ name }) => name));
    const lostUnseenUser = this.#unseen.hasLostUser(owner);
    return declarationsOf(owner).filter(
      (one) =>
        !one.interpolation &&
        !this.#editor.log.keptVariables.has(one) &&
        (this.#usedIn(owner).has(one) || (one.source && (lostUnseenUser || this.#usedInSource.has(one.origin)))) &&
        !names.has(one.name),
    );
  }

  /** The definitions with variables of their own that are affected by a change to these. */
  #owners(changed: readonly SyntaxNode[]): SyntaxNode[] {
    if (changed.length === 0) return [];
    const owners = [...dependentsOf(changed)].filter(
      (definition) => !definition.removed && (isOperation(definition) || declarationsOf(definition).length > 0),
    );
    for (const owner of owners) this.#touched.add(owner);
    return owners;
  }

  /** Returns the names that are used and not declared. */
  #noteUses(owner: SyntaxNode, uses = variableUsesOf(owner)): Set<string> {
    const missing = new Set<string>();
    const declared = declarationsByName(owner);
    for (const { name } of uses) {
      const variable = declared.get(name);
      if (!variable) missing.add(name);
      else this.#usedIn(owner).add(variable);
      if (variable?.source) this.#usedInSource.add(variable.origin);
    }
    return missing;
  }

  #usedIn(owner: SyntaxNode): Set<SyntaxNode> {
    return cached(this.#used, owner, () => new Set());
  }

  /** Whether a step removed or replaced the declaration, while it is still in use. */
  #wasTakenOut(owner: SyntaxNode, name: string): boolean {
    return [...this.#usedIn(owner)].some((one) => one.removed && one.parent === owner && one.name === name);
  }
}

/** The type that fits all uses of a variable, or else that of the first use. */
function typeForUses(operation: SyntaxNode, name: string, schema: GraphQLSchema): GraphQLType | undefined {
  const types = variableUsesOf(operation)
    .filter((use) => use.name === name)
    .flatMap(({ argument }) => positionsOfVariable(name, argument, schema).map(({ type }) => type));
  return types.find((type) => types.every((other) => isTypeSubTypeOf(schema, type, other))) ?? types[0];
}

/** A client's directive that declares or passes variables goes with its last argument. */
function removeFromList(node: SyntaxNode, editor: Editor): void {
  const holder = node.parent!;
  if (holder.type === "direc") editor.settle(holder);
  editor.remove(holder.type === "direc" && holder.arguments.length === 1 ? holder : node);
}
