// How a plan is kept from being applied to its own result.

import { createHash } from "node:crypto";
import type { DefinitionNode } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { toAst } from "../../document/ast.ts";
import { describe, positionOf, type Ast, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { minify } from "../../document/text/minify.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { Settings } from "../../project/config/settings.ts";
import type { TransformOptions } from "./options.ts";

/** JSON in which a function is its source. */
export function jsonOf(value: unknown): string {
  return JSON.stringify(value, (_, one: unknown) => (typeof one === "function" ? String(one) : one));
}

/** A short name for the steps that run, which is the same in every package that has them. Nothing if none runs. */
export function planIdOf({ plan, resolved }: Settings, { target, vars }: TransformOptions): string | undefined {
  if (resolved.steps.length === 0) return undefined;
  const steps = jsonOf([plan.steps, plan.vars, target && plan.targets?.[target], vars]);
  return createHash("sha256").update(steps).digest("hex").slice(0, 8);
}

const results = new WeakMap<Compilation, Map<string, SyntaxNode[]>>();

/**
 * Refuses a script that is the plan's output and that nothing marks as such: it has a definition that is what the plan
 * makes of one in another file, and the plan changes it again.
 */
export function refuseSecondApplication(documents: readonly CompiledDocument[], compilation: Compilation): void {
  for (const { isChanged, source, definitions, file } of documents) {
    for (const node of isChanged ? definitions : []) {
      if (!node.changed || node.source !== source) continue;
      const first = changedByName(compilation)
        .get(node.origin.name?.value ?? "")
        ?.find((other) => other.source && other.source.file !== file && isResultOf(node, other));
      if (!first) continue;
      const message = `The plan would be applied twice to ${describe(node)}, which is its result for ${first.source!.file.name}.`;
      fail("repeated-edit", message, {
        at: positionOf(node),
        remedy: `If this file is generated, leave it out of "documents", or begin it with // @generated.`,
      });
    }
  }
}

function isResultOf(node: SyntaxNode, other: SyntaxNode): boolean {
  const text = textOf(node.origin);
  return text !== textOf(other.origin) && text === textOf(toAst(other)) && text !== textOf(toAst(node));
}

function textOf(ast: Ast | DefinitionNode): string {
  return minify(ast as DefinitionNode);
}

function changedByName(compilation: Compilation): Map<string, SyntaxNode[]> {
  let byName = results.get(compilation);
  if (byName) return byName;
  results.set(compilation, (byName = new Map()));
  for (const { node } of compilation.definitions) if (node.changed) append(byName, node.name, node);
  return byName;
}
