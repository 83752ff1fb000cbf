import type { StepReference } from "../diagnostics/diagnostic.ts";
import type { SyntaxNode } from "./node.ts";

/**
 * Whether a node was moved, merged or put in another's place. The `Writer` places its text and comments accordingly.
 */
export interface Placement {
  /** The node in whose place it was put. */
  readonly replaces?: SyntaxNode;
  /** It came from elsewhere, with its comments. */
  readonly moved?: boolean;
  /** Where it stood before it was first moved. */
  readonly formerParent?: SyntaxNode;
  /** It was merged into another node, which got its comments. */
  readonly merged?: boolean;
  /** The nodes that were merged into it. */
  readonly absorbed?: readonly SyntaxNode[];
}

/** Selections that a command took to another place in the response. */
export interface Reshape {
  readonly command: "wrap" | "unwrap" | "move";
  readonly match: SyntaxNode;
  readonly moved: readonly SyntaxNode[];
  readonly step: StepReference | undefined;
}

/** What the edits so far did, beyond what the tree shows. The `Editor` writes it, and checks and writers read it. */
export interface EditLog {
  readonly placements: ReadonlyMap<SyntaxNode, Placement>;
  /** Fields whose name, key, arguments or neighbours are new, and inline fragments whose condition is. */
  readonly newFields: ReadonlySet<SyntaxNode>;
  readonly reshapes: readonly Reshape[];
  /** Spreads that the plan wrote or pointed elsewhere. */
  readonly newSpreads: ReadonlySet<SyntaxNode>;
  readonly fragmentsThatLostSpreads: ReadonlySet<SyntaxNode>;
  /** Operations and fragments that the plan took out. */
  readonly dropped: ReadonlySet<SyntaxNode>;
  /** Variables that gqlex declared by itself. */
  readonly inferredVariables: ReadonlySet<SyntaxNode>;
  /** Variables that stay declared without a use, since a client sends them so. */
  readonly keptVariables: ReadonlySet<SyntaxNode>;
  /** Documents in which the plan filled empty braces or a bare field. */
  readonly filledDocuments: ReadonlySet<SyntaxNode>;
  /** Fragments that a step edited by way of their spreads, and that would count as shared if they had another use. */
  readonly editedForKnownUses: ReadonlySet<SyntaxNode>;
  /** Counts the nodes that the plan put in. */
  readonly addedNodes: number;
  /** Counts the spreads and fragments that were added or pointed elsewhere. */
  readonly newLinks: number;
  /** The plan changed which fragments there are, what they are called, or what spreads them. */
  readonly hasRelinked: boolean;
}

/** The node in whose place this one was first put, or else itself. */
export function writtenAs(node: SyntaxNode, { placements }: EditLog): SyntaxNode {
  return placements.get(node)?.replaces ?? node;
}
