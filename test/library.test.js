import {
  compilePlan,
  GqlexError,
  parsePath,
  select,
  SyntaxBuilder,
  transform,
  TransformBuilder,
  traverse,
} from "gqlex";
import { compile, loadPlan, Project } from "gqlex/project";
import { buildSchema, parse, visit, versionInfo } from "graphql";
import gql from "graphql-tag";
import { describe, expect, test } from "vitest";
import { normal, SCHEMA, TestProject } from "./support/project.js";

const schema = buildSchema(SCHEMA);
const step = (path, ...commands) => ({ steps: [{ path, commands }] });

function frozen(text) {
  return visit(parse(text), {
    leave: (node) => void Object.values(Object.freeze(node)).filter(Array.isArray).forEach(Object.freeze),
  });
}

describe("select", () => {
  const query = 'query Q($n: Int) {\n  me { pals: friends(first: $n, in: { a: [1, "b"] }) { id id } }\n}';

  test("a match has its node, names, parent, place and value", () => {
    const [friends] = select(query, "//query/me/friends");
    expect(friends).toMatchObject({
      type: "fld",
      name: "friends",
      alias: "pals",
      node: { kind: "Field" },
      place: { line: 2, column: 8 },
    });
    expect(friends.parent.parent.type).toBe("query");
    expect(select({ query, variables: { n: 3 } }, "//.../*[type=arg]").map(({ value }) => value)).toStrictEqual([
      3,
      { a: [1, "b"] },
    ]);
  });

  test("a match's own path selects it alone", () => {
    const document = parse(`${query} { ... { a } ... on T @d(x: 1) { a } ...F a } fragment F on T { a }`);
    const matches = select(document, "//.../*[type=*]");
    expect(matches).toHaveLength(20);
    for (const { path, node } of matches)
      expect(
        select(document, path).map((match) => match.node),
        String(path),
      ).toEqual([node]);
  });

  test("works on a document without locations", () => {
    expect(
      select(
        gql`
          {
            a {
              b
            }
          }
        `,
        "//.../b",
      ),
    ).toMatchObject([{ name: "b", place: undefined }]);
  });

  test.each([
    "",
    "query",
    "//",
    "///a",
    "//a//b",
    "//...",
    "{}//a",
    "{-1:}//a",
    "{2:1}//a",
    "//a[]",
    "//a[type]",
    "//a(",
    "//a b",
  ])("%j is no path", (text) => expect(() => parsePath(text)).toThrow(/path:1:\d+: error/));
});

describe("SyntaxBuilder", () => {
  const path = new SyntaxBuilder();
  test.each([
    [
      path.query("Hero").field("hero").anyDepth().field("friends", "pals"),
      "//query[name=Hero]/hero/.../friends[alias=pals]",
    ],
    [path.mutation().variable("id").first(), "/mutation/$id"],
    [path.subscription().field().directive("live").argument("on").range(1), "{1:}//subscription/*/@live/on[type=arg]"],
    [
      path.document().fragment("F").inlineFragment("T").fragmentSpread().first().all(),
      "//*[type=doc]/F[type=frag]/T[type=infrag]/*[type=fragsprd]",
    ],
    [path.anyDepth().field().where("!leaf"), "//.../*[!leaf]"],
  ])("builds %#", (builder, text) => {
    expect(builder.build()).toEqual(parsePath(text));
    expect(Object.keys(builder.build())).toEqual([]);
  });

  test("a first field may be called query", () =>
    expect(select("{ a }", new SyntaxBuilder().field("query").build())).toEqual([]));
  test("a name stays a name", () => expect(() => path.field("a/b")).toThrow(GqlexError));
});

describe("transform", () => {
  test("returns what it got, and leaves that as it was", () => {
    const plan = new TransformBuilder()
      .addChild("//query/me", "id")
      .remove("//.../email")
      .rename("//query", "Me")
      .use("add-typename")
      .build();
    const text = "{ me { email name } }";
    expect(transform(text, plan)).toBe("query Me { me { name id __typename } }");
    expect(normal(transform(frozen(text), plan))).toBe(normal("query Me { me { name id __typename } }"));
  });

  test("what the plan leaves alone is the same object", () => {
    const document = parse("query A { a } query B { b }");
    expect(transform(document, step("//.../nope", "remove"))).toBe(document);
    expect(transform(document, step("//query", "sort", "merge"))).toBe(document);
    expect(transform(document, step("//.../a", { alias: "x" })).definitions[1]).toBe(document.definitions[1]);
  });

  describe("a changed DocumentNode", () => {
    const withoutEmail = step("//.../email", "remove");
    // A fragment and its edited copy have one name.
    gql.disableFragmentWarnings();

    test.each([
      ["graphql-tag", (text) => gql(text)],
      ["parse", parse],
      ["parse without locations", (text) => parse(text, { noLocation: true })],
    ])("from %s is interpolated as edited, also from a payload, a copy or a second plan", (_, read) => {
      const source = read("fragment Card on User { name email }");
      const edited = transform(source, withoutEmail);
      for (const card of [
        edited,
        transform({ query: source }, withoutEmail).query,
        transform(transform(source, step("//.../email", { alias: "mail" })), withoutEmail),
        // The nodes that graphql 17 parses cannot be cloned with their locations.
        ...(read === parse && versionInfo.major > 16 ? [] : [structuredClone(edited)]),
        JSON.parse(JSON.stringify(edited)),
      ]) {
        expect(normal(gql(["{ me { ...Card } } ", ""], card))).toBe(
          normal("{ me { ...Card } } fragment Card on User { name }"),
        );
        expect(card.loc.end).toBe(card.loc.source.body.length);
      }
    });

    test("brings an unchanged fragment in a spelling that graphql-tag knows again", () => {
      const face = gql("fragment Face on User{avatar(size:1){url}}");
      const tile = transform(gql(["fragment Tile on User { email ...Face } ", ""], face), withoutEmail);
      const { definitions } = gql(["query Tiles { me { ...Tile ...Face } } ", " ", ""], tile, face);
      expect(definitions.map(({ name }) => name.value)).toEqual(["Tiles", "Tile", "Face"]);
    });

    test("gives no place in the new text for a node that was located in the old", () => {
      const edited = transform(parse("{ me { email name } }"), withoutEmail);
      expect(select(edited, "//.../name")).toMatchObject([{ place: undefined }]);
      const added = transform(gql("{ me { name } }"), "add-typename");
      expect(select(added, "//.../__typename")).toMatchObject([{ place: undefined }]);
    });
  });

  test("with strict, a step must match", () => {
    expect(() => transform("{ name }", step("//query/nmae", "remove"), { strict: true })).toThrow(
      /Did you mean "name"/,
    );
  });

  test("an error in a plan that is no file says where in the plan it is", () => {
    expect(() => transform("{ a }", step("//query/a", { duplicate: 0 }))).toThrow(
      "plan.steps[0].commands[0].duplicate",
    );
  });

  test("a payload's variables and operation name follow, and all else stays", () => {
    const payload = {
      query: "query A($x: Int, $y: Int, $z: Int) { a(x: $x) b(y: $y) c(z: $z) } query B($x: Int) { a(x: $x) d }",
      operationName: "A",
      variables: { x: 1, y: 2, z: null, extra: 4, w: 5 },
      extensions: { trace: true },
    };
    const plan = new TransformBuilder()
      .remove("//query[name=A]/a")
      .rename("//query/$y", "w")
      .rename("//query", "{name}2")
      .build();
    expect(transform(Object.freeze(payload), plan)).toEqual({
      query: "query A2($w: Int, $z: Int) { b(y: $w) c(z: $z) } query B2($x: Int) { a(x: $x) d }",
      operationName: "A2",
      variables: { w: 2, z: null, extra: 4 },
      extensions: payload.extensions,
    });
  });

  test("operationName never passes to another operation", () => {
    const query = "mutation Pay { pay } query Read { a }";
    const copying = { steps: [{ path: "//*[type=query|mutation]", commands: [({ node }) => ({ ...node })] }] };
    expect(transform({ query, operationName: "Read" }, copying).operationName).toBe("Read");
    const swapping = new TransformBuilder().addChild("//*[type=doc]", "mutation M { m }").remove("//query").build();
    expect(() => transform({ query, operationName: "Read" }, swapping)).toThrow("drops the payload's operation");
  });

  test("variables that come as JSON text follow too", () => {
    const plan = new TransformBuilder().rename("//query/$a", "b").build();
    expect(transform({ query: "query ($a: ID) { f(a: $a) }", variables: '{"a":1}' }, plan).variables).toBe('{"b":1}');
  });

  test("a variable goes when a function's operation no longer uses it", () => {
    const first = ({ node }) => ({
      ...node,
      selectionSet: { ...node.selectionSet, selections: node.selectionSet.selections.slice(0, 1) },
    });
    expect(transform("query Q($a: ID) { a b(a: $a) }", new TransformBuilder().run("//query", first).build())).toBe(
      "query Q { a }",
    );
  });

  test("a skeleton is filled, or is an error at its place", () => {
    expect(transform("query Q { me { } }", step("//query/me", { addChild: "id" }))).toBe("query Q { me { id } }");
    expect(transform("{ me { cart } }", step("//.../cart", { fill: 1 }), { schema })).toBe(
      "{ me { cart { id total } } }",
    );
    expect(() => transform("{ a { }\n b { } }", step("//query/a", { addChild: "id" }))).toThrow("document:2:2");
  });

  test("a compiled plan takes other vars each time", () => {
    const plan = compilePlan(step("//query", { addChild: "${field}" }));
    expect(["b", "c", "b"].map((field) => transform("{ a }", plan, { vars: { field } }))).toEqual([
      "{ a b }",
      "{ a c }",
      "{ a b }",
    ]);
    expect(() => transform("{ a }", plan)).toThrow('Unknown variable "field"');
    expect(() => compilePlan(step("//query", "nope"))).toThrow("Unknown command");
  });

  test("warnings and notes go to onDiagnostic", () => {
    const codes = [];
    transform("query Q { a ...F }", step("//query[name=q]/a", "remove"), {
      onDiagnostic: ({ code }) => codes.push(code),
    });
    expect(codes).toEqual(["letter-case", "unknown-fragment"]);
  });
});

describe("traverse", () => {
  test("observers skip and stop without affecting each other", () => {
    const logs = [[], [], []];
    const observer = (log, signals) => ({
      enter: ({ name, level }) => (log.push(`${level}${name ?? ""}`), signals[name]),
      leave: ({ name }) => void log.push(`/${name ?? ""}`),
    });
    traverse(
      "query Q { a { b } c }",
      observer(logs[0], {}),
      observer(logs[1], { a: "skip" }),
      observer(logs[2], { b: "stop" }),
    );
    expect(logs.map((log) => log.join(" "))).toEqual([
      "0 1Q 2a 3b /b /a 2c /c /Q /",
      "0 1Q 2a /a 2c /c /Q /",
      "0 1Q 2a 3b",
    ]);
  });

  test("with a schema, each node has its GraphQL type", () => {
    const types = [];
    traverse(
      "query ($n: Int!) { me { friends(first: $n) { id } } }",
      { enter: ({ graphqlType }) => void types.push(String(graphqlType)) },
      { schema },
    );
    expect(types).toEqual(["undefined", "Query", "Int!", "User", "[User!]!", "Int", "ID!"]);
  });
});

describe("gqlex/project", () => {
  const project = new TestProject({
    "gqlex.json": { steps: [{ use: "./more.yml" }] },
    "more.yml": "steps: [{ use: add-typename }]",
    "a.graphql": "query A { me { ...F } }",
    "f.graphql": "fragment F on User { id }",
  });

  test("loadPlan gives a plan for transform", () => {
    expect(transform("{ me { id } }", loadPlan(project.path("gqlex.json")))).toBe("{ me { id __typename } }");
  });

  test("a compile after an edit does not keep an excuse that is gone", () => {
    const folder = new TestProject({
      "s.graphqls": "type Query { name: ID }",
      "gqlex.yml": {
        schema: "s.graphqls",
        steps: [{ path: "//.../Old[type=fragsprd]", commands: [{ rename: "New" }] }],
      },
      "a.graphql": "query A { ...Old }",
      "old.graphql": "fragment Old on Query { bad }",
      "new.graphql": "fragment New on Query { nope }",
    });
    const kept = new Project({ cwd: folder.root });
    kept.compile();
    kept.setText("old.graphql", "fragment Old on Query { name }");
    expect(() => kept.compile()).toThrow("nope");
  });

  test("compile gives self-contained operations", () => {
    expect(compile({ cwd: project.root }).operations.map(({ name, place, text }) => [name, place, text])).toEqual([
      [
        "A",
        { file: "a.graphql", line: 1, column: 1 },
        normal("query A { me { ...F __typename } } fragment F on User { id __typename }"),
      ],
    ]);
  });
});

describe("a payload", () => {
  const extensions = { persistedQuery: { version: 1, sha256Hash: "abc" }, trace: true };

  test("loses the hash and the id of its old text, and keeps them if that stays", () => {
    const payload = { query: "{ me { id } }", documentId: "abc", extensions };
    expect(transform(payload, "add-typename")).toEqual({
      query: "{ me { id __typename } }",
      extensions: { trace: true },
    });
    expect(transform({ ...payload, extensions: JSON.stringify(extensions) }, "add-typename").extensions).toBe(
      '{"trace":true}',
    );
    expect(transform(payload, "strip-defer")).toBe(payload);
  });

  test.each([
    [{ where: [{ size: "S" }, { size: "XL" }] }, "query A { b }"],
    [{ where: { or: [{ colour: "red" }] } }, "query A { b }"],
    [
      { where: { or: [{ size: "S", data: { any: 1 } }], colour: undefined } },
      "query A($where: [Where]) { a(where: $where) b }",
    ],
  ])("is fitted with its variables: %j", (variables, query) => {
    const sdl =
      "scalar JSON enum Size { S } input Where { size: Size or: [Where] data: JSON } type Query { a(where: [Where]): Int b: Int }";
    const payload = { query: "query A($where: [Where]) { a(where: $where) b }", variables };
    expect(transform(payload, "fit-schema", { schema: sdl }).query).toBe(query);
  });
});

test("versions are in SemVer's order", () => {
  const versions = [
    "1.0",
    "1.9.0",
    "1.10.0-2",
    "1.10.0-alpha",
    "1.10.0-alpha.1",
    "1.10.0-beta.2",
    "1.10.0-beta.11",
    "1.10.0+5",
    "2",
  ];
  const document = `{ ${versions.map((version) => `a(v: "${version}")`).join(" ")} }`;
  expect(versions.map((version) => select(document, `//query/a(v < "${version}")`).length)).toEqual([
    ...versions.keys(),
  ]);
});
