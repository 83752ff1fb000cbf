// The build copies this function into emitted code too, beside those of emit/runtime/ast-builders.ts. So it uses nothing
// outside itself.

interface LazyLocation {
  readonly start: number;
  end: number;
  readonly source: { body: string };
}

/**
 * A document with a `loc` of its own text, which graphql-tag puts in where the document is interpolated, and which urql
 * sends. The text is made when it is first read. The `loc` is plain data that can be written, cloned and serialized.
 */
export function lazyDocument<Definitions>(
  definitions: Definitions,
  makeText: () => string,
): { kind: "Document"; definitions: Definitions; loc: LazyLocation } {
  let body: string | undefined;
  let end: number | undefined;
  const source = {
    get body(): string {
      return (body ??= makeText());
    },
    set body(text) {
      body = text;
    },
    name: "GraphQL request",
    locationOffset: { line: 1, column: 1 },
  };
  const loc = {
    start: 0,
    get end(): number {
      return end ?? source.body.length;
    },
    set end(offset) {
      end = offset;
    },
    source,
  };
  return { kind: "Document", definitions, loc };
}
