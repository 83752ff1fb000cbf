// What a client's own tools refuse under any schema.

import { suggest } from "../diagnostics/suggest.ts";
import { isDeclaration, parametersOf, passedBy, readDeclaration } from "../document/declarations.ts";
import { describe, forEachNode, named, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import type { Fault } from "./client.ts";
import { directiveFault } from "./directives.ts";
import { clientsOf } from "./table.ts";

export function findFaults(definition: SyntaxNode, program: Program): Fault[] {
  const clients = clientsOf(definition);
  if (clients.length === 0) return [];
  const hasArguments = clients.some(({ fragmentArguments }) => fragmentArguments);
  const faults: (Fault | undefined)[] = [];
  forEachNode(definition, (node) => {
    if (node.type === "direc") faults.push(directiveFault(node, program));
    else if (node.type === "arg") faults.push(declarationFault(node));
    else if (hasArguments && node.targets[0]) faults.push(...passingFaults(node, node.targets[0]));
    for (const client of clients) faults.push(client.faultAt?.(node));
  });
  return faults.filter((fault) => fault !== undefined);
}

function declarationFault(node: SyntaxNode): Fault | undefined {
  if (!isDeclaration(node) || readDeclaration(node).type) return undefined;
  return {
    node,
    message: `The fragment's argument "${node.name}" has no type.`,
    remedy: `Declare it as in ${node.name}: { type: "Int" }.`,
  };
}

function passingFaults(spread: SyntaxNode, fragment: SyntaxNode): Fault[] {
  const parameters = parametersOf(fragment).filter((one) => !readDeclaration(one).isProvided);
  const passed = passedBy(spread);
  const unknown = passed
    .filter(({ name, parent }) => !named(parameters, name) && !parent!.name.startsWith("unchecked"))
    .map((node) => ({
      node,
      message: `The ${describe(fragment)} takes no argument "${node.name}".`,
      remedy:
        suggest(
          node.name,
          parameters.map(({ name }) => name),
        ) || "Remove it, or declare it on the fragment.",
    }));
  const missing = parameters
    .filter((parameter) => {
      const { type, defaultValue } = readDeclaration(parameter);
      return type?.kind === "NonNullType" && !defaultValue && !named(passed, parameter.name);
    })
    .map(({ name }) => ({
      node: spread,
      message: `The ${describe(fragment)} needs the argument "${name}".`,
      remedy: "Pass it at this spread, or give it a default.",
    }));
  return [...unknown, ...missing];
}
