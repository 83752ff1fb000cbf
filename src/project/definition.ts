import type { DefinitionNode, DocumentNode } from "graphql";
import { sentAstOf } from "../clients/tada.ts";
import { placeOf, type Place } from "../diagnostics/place.ts";
import { toAst } from "../document/ast.ts";
import { unknownsIn } from "../document/interpolated-nodes.ts";
import { hasStandIn, showInterpolations } from "../document/interpolation.ts";
import { asWritten, homeOf, positionOf, type SyntaxNode } from "../document/node.ts";
import { printDefinition } from "../document/text/print.ts";
import { closureOf, usageOf } from "../document/usage.ts";
import type { CompiledDocument } from "./assemble/compiled-document.ts";

/** An operation or a fragment after the plan. */
export class Definition {
  /** @internal */
  readonly node: SyntaxNode;
  /** @internal */
  readonly home: CompiledDocument;

  /** @internal */
  constructor(node: SyntaxNode, home: CompiledDocument) {
    this.node = node;
    this.home = home;
  }

  get name(): string | undefined {
    return asWritten(this.node.name, this.node) || undefined;
  }

  get type(): "query" | "mutation" | "subscription" | "frag" {
    return this.node.type as Definition["type"];
  }

  /** The real path of its file. */
  get path(): string {
    return this.home.path;
  }

  get place(): Place {
    return placeOf(positionOf(this.node)!);
  }

  /** Whether its whole text is known: it has no unknown interpolation, and all its fragments were found. */
  get isComplete(): boolean {
    const closure = closureOf(this.node);
    if (closure.some((one) => usageOf(one).spreads.some(({ targets }) => targets.length === 0))) return false;
    return !closure.some((one) => homeOf(one).interpolations && hasStandIn(printDefinition(toAst(one))));
  }

  /** The definition, followed by exactly the fragments that it needs. */
  get document(): DocumentNode {
    const definitions = closureOf(this.node).map((one) => sentAstOf(toAst<DefinitionNode>(one)));
    return { kind: "Document", definitions } as DocumentNode;
  }

  /** `document` as graphql-js prints it, with each unknown interpolation as it is written. */
  get text(): string {
    const text = this.document.definitions.map(printDefinition).join("\n\n");
    if (!this.home.program.hasInterpolations) return text;
    return showInterpolations(
      text,
      closureOf(this.node).flatMap((one) => [...unknownsIn(one).keys()]),
    );
  }
}
