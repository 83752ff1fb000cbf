import type { ClientSyntax } from "../document/client-syntax.ts";
import type { SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import type { Finding } from "../document/validate.ts";

/** Something that a client's own tools refuse. */
export interface Fault {
  readonly node: SyntaxNode;
  readonly message: string;
  readonly remedy: string;
}

/** What one GraphQL client adds to the language. */
export interface Client extends ClientSyntax {
  /** What messages call it. */
  readonly title: string;
  /** Matches the packages by which it is recognized in a package.json. */
  readonly packages: RegExp;
  /** The program that makes its requests from the documents. Without one, the documents themselves are sent. */
  readonly compiler?: string;

  /** Its directives as SDL. Where its versions differ, these allow what any of them does. */
  readonly directives: string;
  /** Matches its directives that take any arguments. One that `directives` lacks may stand anywhere. */
  readonly openDirectives?: RegExp;
  /** Directives that keep a selection from the server, so that the schema need not have it. */
  readonly localDirectives?: readonly string[];
  /** Directives that turn masking on or off for a fragment or a spread. An inline fragment has no masking. */
  readonly maskDirectives?: readonly string[];
  /** For a directive, its argument that lists arguments of the field by name. */
  readonly namesArguments?: Readonly<Record<string, string>>;
  /** Leaf fields that every composite type has. */
  readonly fields?: readonly string[];

  /** The names of the fragments and fields that it generates from a program's directives, each with its directive. */
  generatedNames?(program: Program): [name: string, directive: SyntaxNode][];
  /** Whether code needs this spread to read the fragment's data. */
  masks?(spread: SyntaxNode): boolean;
  /** Whether it accepts what graphql-js refuses at this node, which is the finding's first. */
  accepts?(finding: Finding, node: SyntaxNode, program: Program): boolean;
  /** What it refuses at this node, and graphql-js does not. */
  faultAt?(node: SyntaxNode): Fault | undefined;
}
