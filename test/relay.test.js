// Compares what gqlex accepts and writes in a Relay project with what relay-compiler does.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, TestProject } from "./support/project.js";

const SCHEMA = `
  interface Node { id: ID! }
  type Query { me: User, node(id: ID!): Node, user(id: ID!): User }
  type Mutation { follow(id: ID!): Followed }
  type Followed { id: ID, edge: UserEdge }
  enum Order { NAME AGE }
  type User implements Node {
    id: ID!
    name: String
    avatar(size: Int): Image
    banner(width: Int!): Image
    friends(first: Int, after: String, orderBy: Order): UserConnection
    bio(supported: [String!]!): Bio
  }
  type Image { url: String }
  type UserConnection { edges: [UserEdge], pageInfo: PageInfo! }
  type UserEdge { cursor: String!, node: User }
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
  union Bio = Plain
  scalar JSDependency
  type Plain { text: String, js(module: String!, id: String): JSDependency }
`;

/** Each definition gets a template of its own. One that starts as a docblock is script as it stands. */
function projectOf(definitions, plan = {}) {
  const lines = definitions.map((text) => (text.startsWith("/**") ? text : `graphql\`${text}\`;`));
  return new TestProject({
    "package.json": { dependencies: { "react-relay": "*" } },
    "relay.config.json": { src: "src", schema: "schema.graphql", language: "javascript", noFutureProofEnums: true },
    "schema.graphql": SCHEMA,
    "src/a.js": `import { graphql } from "react-relay";\n${lines.join("\n")}\n`,
    "plan.json": { schema: "schema.graphql", documents: "src/*.js", steps: [], ...plan },
  });
}

const relayCompiler = (project) => project.node([join(ROOT, "node_modules/relay-compiler/cli.js"), "--noWatchman"]);

const SIZED =
  'fragment a_user on User @argumentDefinitions(size: { type: "Int" }) { name avatar(size: $size) { url } }';
const WIDE = 'fragment a_user on User @argumentDefinitions(w: { type: "Int!" }) { banner(width: $w) { url } }';
const PAGED = `fragment a_user on User @refetchable(queryName: "aPageQuery")
  @argumentDefinitions(count: { type: "Int", defaultValue: 10 }, cursor: { type: "String" }, by: { type: Order }) {
  name
  friends(first: $count, after: $cursor, orderBy: $by) @connection(key: "a_friends", filters: ["orderBy"]) {
    __id
    edges { node { name } }
  }
}`;
const GREETING = "/**\n * @relayField User.greeting(word: String!): String\n */\nexport function greeting() {}";

describe.concurrent("check agrees with relay-compiler", () => {
  test.for([
    [true, "a passed constant", ["query aQuery { me { ...a_user @arguments(size: 1) } }", SIZED]],
    [true, "a passed variable", ["query aQuery($s: Int) { me { ...a_user @arguments(size: $s) } }", SIZED]],
    [true, "an argument that is left out", ["query aQuery { me { ...a_user } }", SIZED]],
    [true, "a hidden variable of another type", ["query aQuery($size: ID!) { user(id: $size) { ...a_user } }", SIZED]],
    [
      true,
      "an operation's variable",
      ["query aQuery($s: Int) { me { ...a_u } }", "fragment a_u on User { avatar(size: $s) { url } }"],
    ],
    [
      true,
      "a default for a required argument",
      ["query aQuery { me { ...a_user } }", WIDE.replace('"Int!"', '"Int", defaultValue: 1')],
    ],
    [
      true,
      "an argument that equals a constant",
      ["query aQuery { me { avatar(size: 1) { url } ...a_user @arguments(size: 1) } }", SIZED],
    ],
    [
      true,
      "a provided variable",
      ["query aQuery { me { ...a_user } }", WIDE.replace('"Int!"', '"Int!", provider: "./w.relayprovider"')],
    ],
    [true, "pagination", ["query aQuery { me { ...a_user @arguments(by: AGE) } }", PAGED]],
    [
      true,
      "aliases",
      ['query aQuery { node(id: 1) { ...a_user @alias ... on User @alias(as: "u") { name } } }', SIZED],
    ],
    [
      true,
      "errors and nulls",
      ["query aQuery @throwOnFieldError { me @catch(to: NULL) { id } node(id: 1) @required(action: THROW) { id } }"],
    ],
    [
      true,
      "modules",
      ['query aQuery { me { bio @match { ...a_bio @module(name: "Bio") } } }', "fragment a_bio on Plain { text }"],
    ],
    [
      true,
      "store updates",
      [
        "mutation aMutation($c: [ID!]!) @raw_response_type { follow(id: 1) { id @deleteRecord edge @appendEdge(connections: $c) { cursor } } }",
      ],
    ],
    [
      true,
      "an excused unused variable",
      ["query aQuery($s: Int) @DEPRECATED__relay_ignore_unused_variables_error { me { id } }"],
    ],
    [true, "a resolver's field", ['query aQuery { me { greeting(word: "Hi") } }', GREETING]],
    [
      true,
      "a resolver's type",
      [
        "query aQuery { me { pet { id legs } } }",
        "/**\n * @relayType Pet\n */\nexport function Pet() {}",
        "/**\n * @relayField User.pet: Pet\n */\nexport function pet() {}",
        "/**\n * Counts them.\n * @relayField Pet.legs: Int\n * @live\n */\nexport function legs() {}",
      ],
    ],
    [
      true,
      "the arguments of a resolver's fragment",
      [
        "query aQuery { me { photo(size: 1) } }",
        SIZED,
        "/**\n * @relayField User.photo: RelayResolverValue\n * @rootFragment a_user\n */\nexport function photo() {}",
      ],
    ],

    [false, "an unknown argument", ["query aQuery { me { ...a_user @arguments(sise: 1) } }", SIZED]],
    [false, "a constant of the wrong type", ['query aQuery { me { ...a_user @arguments(size: "big") } }', SIZED]],
    [
      false,
      "a variable of the wrong type",
      ["query aQuery($s: String) { me { ...a_user @arguments(size: $s) } }", SIZED],
    ],
    [
      false,
      "a nullable variable for a required argument",
      ["query aQuery($w: Int) { me { ...a_user @arguments(w: $w) } }", WIDE],
    ],
    [false, "an undeclared variable", ["query aQuery { me { ...a_user @arguments(size: $s) } }", SIZED]],
    [false, "a missing required argument", ["query aQuery { me { ...a_user } }", WIDE]],
    [false, "a declaration of the wrong type", [SIZED.replace('"Int"', '"String"')]],
    [false, "a declaration of an unknown type", [SIZED.replace('"Int"', '"Size"')]],
    [false, "a declaration without a type", [SIZED.replace('type: "Int"', "defaultValue: 1")]],
    [false, "a variable that a fragment hides", ["query aQuery($size: Int) { me { ...a_user } }", SIZED]],
    [
      false,
      "an argument used in another fragment",
      [
        "query aQuery { me { ...a_user } }",
        SIZED.replace("name", "...a_inner"),
        "fragment a_inner on User { small: avatar(size: $size) { url } }",
      ],
    ],
    [false, "a misspelt directive", ["query aQuery { me @requird(action: THROW) { id } }"]],
    [false, "a misspelt action", ["query aQuery { me @required(action: THROWS) { id } }"]],
    [false, "a missing action", ["query aQuery { me @required { id } }"]],
    [false, "a directive in the wrong place", ["query aQuery { me @inline { id } }"]],
    [
      false,
      "connections of the wrong type",
      ["mutation aMutation($c: Int) { follow(id: 1) { edge @appendEdge(connections: $c) { cursor } } }"],
    ],
    [false, "a connection's key for another field", [PAGED.replace("a_friends", "a_pals")]],
    [false, "a missing argument without modules", ["query aQuery { me { bio { __typename } } }"]],
    [false, "a resolver's missing argument", ["query aQuery { me { greeting } }", GREETING]],
    [false, "a resolver's field on another type", ['query aQuery { greeting(word: "Hi") }', GREETING]],
  ])("%s for %s", async ([isValid, , definitions], { expect: check }) => {
    const project = projectOf(definitions);
    const ours = await project.gqlex("check", "--strict", "--plan", "plan.json");
    const theirs = await relayCompiler(project);
    check(theirs.code === 0, theirs.all).toBe(isValid);
    check(ours.code, ours.all).toBe(isValid ? 0 : 1);
  });
});

describe.concurrent("relay-compiler accepts the result of", () => {
  const NESTED = [
    "query aQuery($px: Int, $size: ID!) { user(id: $size) { ...a_outer @arguments(size: $px) } }",
    'fragment a_outer on User @argumentDefinitions(size: { type: "Int", defaultValue: 8 }) { id ...a_user @arguments(size: $size) }',
    SIZED,
  ];
  const step = (path, ...commands) => ({ path, commands });

  test.for([
    [
      "removing the last use of an argument",
      NESTED,
      [step("//.../avatar", "remove")],
      ["query aQuery($size: ID!)", "on User { id ...a_user }"],
    ],
    [
      "renaming an operation's variable",
      NESTED,
      [step("//.../*[type=var name=size]", { rename: "id" })],
      ["user(id: $id)", "avatar(size: $size)"],
    ],
    [
      "renaming a fragment's argument",
      NESTED,
      [step("//a_user[type=frag]/@argumentDefinitions/*[type=arg]", { rename: "px" })],
      ["@arguments(px: $size)", "avatar(size: $px)"],
    ],
    [
      "inlining",
      NESTED,
      [step("//.../*[type=fragsprd]", "inline")],
      ["... on User { id ... on User { name avatar(size: $px)"],
    ],
    [
      "inlining with a default",
      ["query aQuery { me { ...a_outer } }", ...NESTED.slice(1)],
      [step("//.../*[type=fragsprd name=a_outer]", "inline")],
      ["@arguments(size: 8)"],
    ],
    [
      "passing a new variable",
      ["query aQuery { me { ...a_user } }", SIZED],
      [step("//.../*[type=fragsprd]", { addDirective: "@arguments(size: $px)" })],
      ["aQuery($px: Int)"],
    ],
    [
      "using an argument again",
      ["query aQuery { me { ...a_user } }", SIZED],
      [step("//a_user[type=frag]", { addChild: "friends(first: $size, after: $after) { __id }" })],
      ["aQuery($after: String)"],
    ],
    [
      "a store update with a new variable",
      ["mutation aMutation { follow(id: 1) { edge { cursor } } }"],
      [step("//.../edge", { addDirective: "@appendEdge(connections: $to)" })],
      ["aMutation($to: [ID!]!)"],
    ],
    [
      "removing a connection's filter",
      ["query aQuery { me { ...a_user @arguments(by: AGE) } }", PAGED],
      [step("//.../friends/*[type=arg name=orderBy]", "remove")],
      ["{ ...a_user }"],
    ],
    [
      "renaming a connection's filter",
      [PAGED.replaceAll("orderBy", "sort")],
      [step("//.../friends/*[type=arg name=sort]", { rename: "orderBy" })],
      ['filters: ["orderBy"]'],
    ],
    [
      "extracting",
      ["query aQuery { me { ...a_user @arguments(size: 1) } }", SIZED],
      [step("//a_user[type=frag]", { extract: "a_part" })],
      ["{ ...a_part @arguments(size: $size) }`;\n\ngraphql`\n  fragment a_part on User @argumentDefinitions("],
    ],
    [
      "fitting",
      [
        "query aQuery { me { ...a_user @arguments(size: 1) } }",
        SIZED.replace("name", "__id").replace("avatar", "photo"),
      ],
      [{ use: "fit-schema" }],
      ["{ ...a_user }", "on User { __id }"],
    ],
    [
      "fitting a type that is gone",
      ["query aQuery { me { ...a_user @arguments(size: BIG) } }", SIZED.replace('"Int"', '"Size"')],
      [{ use: "fit-schema" }],
      ["{ ...a_user }", "on User { name }"],
    ],
  ])("%s", async ([, definitions, steps, parts], { expect: check }) => {
    const project = projectOf(definitions, { steps });
    const ours = await project.gqlex("apply", "--write", "--plan", "plan.json");
    check(ours.code, ours.all).toBe(0);
    for (const part of parts) check(project.read("src/a.js")).toContain(part);
    const theirs = await relayCompiler(project);
    check(theirs.code, theirs.all + project.read("src/a.js")).toBe(0);
  });
});

test("Relay's directives are known beside stubs with other arguments", async () => {
  const project = projectOf(["query aQuery { me { ...a_user @arguments(by: AGE) } }", PAGED]);
  const stubs = `directive @arguments(size: Int) on FRAGMENT_SPREAD
    directive @argumentDefinitions on FRAGMENT_DEFINITION
    directive @connection(key: String!, page: Int!) on FIELD`;
  project.write({ "schema.graphql": SCHEMA + stubs });
  const { code, all } = await project.gqlex("check", "--strict", "--plan", "plan.json");
  expect(code, all).toBe(0);
});
