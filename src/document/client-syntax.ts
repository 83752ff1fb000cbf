/**
 * What a GraphQL client changes about the names in a document. The tree needs this to know which variables and fragments a
 * definition uses. `clients/` has the clients themselves.
 */
export interface ClientSyntax {
  readonly name: string;
  /** The directives that give a fragment variables of its own, which hide the operation's within the fragment's text. */
  readonly fragmentArguments?: {
    /** On a fragment. Each argument declares a variable, as in `size: { type: "Int" }`. */
    readonly declare: string;
    /** On a spread. The first is the one that gqlex writes. */
    readonly pass: readonly string[];
    /** The names under which a declaration may have its default. */
    readonly defaultKeys: readonly string[];
  };
  /** For a directive, its argument whose string is the name of a variable. */
  readonly namesVariable?: Readonly<Record<string, string>>;
  /** Matches the names of the fragments that the client generates. */
  readonly generatedFragments?: RegExp;
}
