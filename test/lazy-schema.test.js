import fc from "fast-check";
import {
  buildSchema,
  graphqlSync,
  getIntrospectionQuery,
  isAbstractType,
  isTypeDefinitionNode,
  parse,
  print,
  printSchema,
  versionInfo,
} from "graphql";
import { expect, test } from "vitest";
import { buildSchemaFrom } from "../src/project/schema/build-schema.ts";
import { LazySchema } from "../src/project/schema/lazy-schema.ts";
import { mergeSchemaDefinitions } from "../src/project/schema/merge-definitions.ts";
import { packDefinitions, packSdl } from "../src/project/schema/pack-schema.ts";
import { packType } from "../src/project/schema/packed-schema.ts";
import { scanSdl } from "../src/project/schema/scan-sdl.ts";
import { wholeFile } from "../src/project/schema/schema-text.ts";
import { RUNS } from "./support/for-all.js";
import { SCHEMA } from "./support/project.js";

const SEED = Number(process.env.PROPERTY_SEED ?? 1);

const EVERY_FORM = String.raw`
"The schema." schema @tag(name: "s") { query: Root mutation: Change }
"""
  Indented
    further

  and back, with \""" and \n and 😀
"""
directive @tag("Why" name: String! = "a\tb \u00e9", sizes: [[Float!]] = [[1.5e3, -2]]) repeatable on | SCHEMA | OBJECT | FIELD
scalar Url @specifiedBy(url: "https://example.com")
# A comment with "a quote
interface Node { id: ID! }
interface Named implements Node { id: ID!, """One line """ name: String }
type Root implements & Node & Named @tag(name: "r") @tag(name: """b""") {
  id: ID!
  "" name: String @deprecated
  """
  One line of its own
  """
  find(by: Filter = {kind: SMALL, and: [{text: null}]}, first: Int = 10, on: Boolean! = true): [Found!]! @deprecated(reason: "Use \"search\".")
  type: Url
  __proto__: Choice
}
type Change { set(one: Either): Choice }
type Choice { kind: Kind constructor: Root }
type Unused
union Found = | Root | Choice
enum Kind { "Small" SMALL LARGE @deprecated(reason: """Too large""") }
input Filter { kind: Kind = LARGE text: String and: [Filter!] }
input Either @oneOf { a: Int b: String }
`;

const EVERY_EXTENSION = `
directive @tag on SCALAR | OBJECT | INTERFACE | UNION | ENUM | INPUT_OBJECT
scalar Url extend scalar Url @tag
interface Node { id: ID! }
interface Named { name: String } extend interface Named implements Node @tag { id: ID! }
type Query implements Node { id: ID! } extend type Query implements Named @tag { name: String find(by: Filter): Found }
type Other { url: Url }
union Found = Query extend union Found @tag = Other
enum Kind { SMALL } extend enum Kind @tag { LARGE @deprecated }
input Filter { kind: Kind = LARGE } extend input Filter @tag { text: String }
`;

const textOf = (text) => wholeFile({ name: "schema.graphql", text });
const stored = (packed) => JSON.parse(JSON.stringify(packed));

/** All that gqlex, graphql-js or a plugin can ask of a schema. */
function factsOf(schema) {
  const types = Object.values(schema.getTypeMap());
  const membersOf = (type) => Object.values(type.getFields?.() ?? type.getValues?.() ?? {});
  const source = getIntrospectionQuery({ specifiedByUrl: true, directiveIsRepeatable: true, schemaDescription: true });
  return {
    sdl: printSchema(schema),
    introspection: JSON.stringify(graphqlSync({ schema, source })),
    possible: types.filter(isAbstractType).map((type) => schema.getPossibleTypes(type).map(String)),
    subtypes: types.filter(isAbstractType).map((type) => types.filter((one) => schema.isSubType(type, one)).join()),
    directives: types
      .flatMap((type) => [type, ...membersOf(type)])
      .map(({ astNode }) => astNode && (astNode.directives ?? []).map(print)),
  };
}

test.each([
  ["every form of SDL", EVERY_FORM],
  ["the same with Windows' line ends", EVERY_FORM.replaceAll("\n", "\r\n")],
  ["the fixtures' schema", SCHEMA],
  [
    "roots that an extension names",
    "type Q { a: Int } type Query { b: Q } type M { a: ID } extend schema { mutation: M }",
  ],
  ["graphql-js's own scalars", "scalar Float type Query { a: Int }"],
])("a lazy schema equals graphql-js's for %s", (_, sdl) => {
  const expected = factsOf(buildSchema(sdl, { assumeValid: true }));
  expect(factsOf(new LazySchema(stored(packSdl([sdl]))))).toEqual(expected);
  expect(factsOf(new LazySchema(stored(packDefinitions(parse(sdl, { noLocation: true }).definitions))))).toEqual(
    expected,
  );
});

test.each([
  ["extended", [EVERY_EXTENSION]],
  ["extended in other files", EVERY_EXTENSION.split(/(?=extend )/)],
  ["defined twice", EVERY_EXTENSION.split("extend ")],
])("each kind of type keeps all its members if it is %s", (_, texts) => {
  // graphql-js keeps an extension's directives on another node.
  const { directives: _apart, ...expected } = factsOf(buildSchema(EVERY_EXTENSION));
  const merged = mergeSchemaDefinitions(texts.flatMap((text) => parse(text, { noLocation: true }).definitions));
  expect(factsOf(new LazySchema(stored(packSdl(texts))))).toMatchObject(expected);
  expect(factsOf(new LazySchema(stored(packDefinitions(merged))))).toMatchObject(expected);
});

test("extensions and repeated definitions are merged, and the later field wins", () => {
  const texts = ["interface I { a: Int } type Query { a: Int b: Int }", "extend type I { c: ID } type Query { b: I }"];
  const merged = "interface I { a: Int c: ID } type Query { a: Int b: I }";
  expect(printSchema(new LazySchema(packSdl(texts)))).toBe(printSchema(buildSchema(merged)));
});

test.skipIf(versionInfo.preReleaseTag)("a type that nothing asks for is not built", () => {
  const sdl = "type Query { a: A } type A { b: B } type B { c: C } type C { id: ID }";
  expect(buildSchemaFrom([textOf(sdl)])).toBeInstanceOf(LazySchema);
  const packed = packSdl([sdl]);
  packed.types.find(([name]) => name === "C")[1] = "no kind";
  const schema = new LazySchema(packed);
  expect(String(schema.getQueryType().getFields().a.type.getFields().b.type)).toBe("B");
  expect(() => schema.getType("C")).toThrow(TypeError);
});

test.each([
  ["type Far { a: Missing }", 'Unknown type "Missing"'],
  ["type Far { a: ", "Syntax Error"],
  ["type Far { a(b: Query): Int }", "must be Input Type"],
  ["input In { a: Int } type Far { a: In }", "must be Output Type"],
  ["union Far = String", "can only include Object"],
  ["type Far implements Query { a: Int }", "must only implement"],
  ["directive @far(a: Query) on FIELD", "must be Input Type"],
  ["type Far { a: Int @deprecated(reason: 1) }", "reason"],
  ["enum Mutation { A }", "root type"],
])("a fault that no operation reaches is still an error: %s", (part, message) => {
  expect(() => buildSchemaFrom([textOf(`type Query { a: Int }\n${part}`)])).toThrow(message);
});

test("the scanner reads a damaged text as graphql-js does, or gives up", () => {
  const pieces = [..."{}[]()!:=@|&$#,.-\\ \n\r\t\0", '"', '""', '"""', '\\"""', "\uFEFF", "\u00A0", "1", "e", "null"];
  const words = ["extend ", " on ", " implements ", "type ", "query ", "schema ", "repeatable "];
  const edit = fc.tuple(fc.nat(EVERY_FORM.length), fc.nat(6), fc.constantFrom("", ...pieces, ...words));
  let [read, refused] = [0, 0];
  const check = (edits) => {
    const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), EVERY_FORM);
    let scanned;
    try {
      scanned = scanSdl(text);
    } catch {
      return void refused++;
    }
    read++;
    const { definitions } = parse(text, { noLocation: true });
    const isType = (one) => isTypeDefinitionNode(one) || one.kind.endsWith("TypeExtension");
    const types = definitions.filter(isType).map((one) => ({
      type: packType({ ...one, kind: one.kind.replace("Extension", "Definition") }),
      isExtension: !isTypeDefinitionNode(one),
    }));
    expect(stored(scanned)).toEqual(stored({ types, others: definitions.filter((one) => !isType(one)) }));
  };
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  fc.assert(fc.property(fc.noBias(edits), check), { numRuns: RUNS * 10, seed: SEED });
  expect(Math.min(read, refused)).toBeGreaterThan(RUNS);
});
