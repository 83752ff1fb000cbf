// graphql-js's rule for conflicts keeps state for a whole document, which is wrong for a batch of many requests:
// - Some versions, such as 16.8, compare a fragment's nested fragments only with the first selection that spreads it.
// - From 16.15, it gives up after a fixed amount of work.

import {
  GraphQLError,
  OverlappingFieldsCanBeMergedRule,
  type ASTVisitor,
  type ExecutableDefinitionNode,
  type ValidationContext,
} from "graphql";

interface ConflictsVisitor {
  readonly FragmentDefinition?: { enter(node: ExecutableDefinitionNode): void };
  SelectionSet(...parameters: unknown[]): void;
}

/** That rule, started anew for each definition, so that its findings do not depend on the rest of the batch. */
export function ConflictsByDefinitionRule(context: ValidationContext): ASTVisitor {
  let definition: ExecutableDefinitionNode;
  let visitor: ConflictsVisitor | undefined;
  const start = (node: ExecutableDefinitionNode): void => {
    definition = node;
    visitor = OverlappingFieldsCanBeMergedRule(context) as ConflictsVisitor;
    if (node.kind === "FragmentDefinition") visitor.FragmentDefinition?.enter(node);
  };
  return {
    OperationDefinition: start,
    FragmentDefinition: start,
    SelectionSet(...parameters) {
      try {
        visitor?.SelectionSet(...parameters);
      } catch (error) {
        if (!(error instanceof GraphQLError)) throw error;
        visitor = undefined;
        const message =
          "This is too complex for graphql-js, which stops validating it. A server that uses it does too.";
        context.reportError({ message, nodes: [definition] } as unknown as GraphQLError);
      }
    },
  };
}
