// What gqlex and the process that runs a module tell each other, as JSON.

export interface Request {
  readonly path: string;
  /** A "config" is the default export. A "schema" is given as a list of texts: SDL, or introspection results as JSON. */
  readonly wanted: "config" | "schema";
  /** The export that holds the schema, if the set-up names one. */
  readonly exportName?: string | undefined;
  /** Modules to load first, as with Code Generator's `--require`. */
  readonly preload?: readonly string[] | undefined;
  readonly overlays: Readonly<Record<string, string>>;
}

export interface Answer {
  readonly value?: unknown;
  /** The project's own files that were loaded. */
  readonly files: readonly string[];
  /** `line` is in the module's own file. */
  readonly failure?: { readonly message: string; readonly line?: number | undefined };
}
