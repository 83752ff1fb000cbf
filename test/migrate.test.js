import { buildSchema, introspectionFromSchema, parse, separateOperations, validate, versionInfo } from "graphql";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { normal, TestProject } from "./support/project.js";

/** Drafts a plan into draft.yml, and applies it as it is. */
async function migrate(files, args = [], out = "draft.yml") {
  const project = new TestProject(files);
  const drafted = await project.cli(["migrate", "--out", out, ...args]);
  expect(drafted.code, drafted.all).toBe(0);
  for (const [name, text] of Object.entries(files)) if (typeof text === "string") expect(project.read(name)).toBe(text);
  const applied = await project.cli(["apply", "--plan", out, "--write"]);
  expect(applied.code, applied.all).toBe(0);
  const text = project.read(out);
  return { project, text, steps: parseYaml(text).steps ?? [], prose: text.replace(/\n\s*# +(?:[>|] )?/g, " ") };
}

/** Takes the # from each suggested step, and applies the draft. */
async function applySuggestions({ project, text }) {
  project.write({ "draft.yml": text.replace(/^ {2}# (- path:| {2}commands:| {2}optional:)/gm, "  $1") });
  const { code, all } = await project.cli(["apply", "--plan", "draft.yml", "--write"]);
  expect(code, all).toBe(0);
  return normal(project.read("a.graphql"));
}

const PLAN = { "gqlex.yml": "schema: api.graphql\nsteps: []\n" };
const gone = (reason) => `@deprecated(reason: ${JSON.stringify(reason)})`;

describe("a rename", () => {
  function draftFor(members, selection = /(\w+)(?:\(.*?\))?: \S+ @/.exec(members)[1]) {
    const api = `directive @unit(of: String) on FIELD_DEFINITION type Query { me: User } type User { ${members} }`;
    return migrate({ ...PLAN, "api.graphql": api, "a.graphql": `query A { me { ${selection} } }` });
  }

  test.each([
    "Use `address` instead.",
    "use address",
    "Will be removed in the next major version, please use `address` instead.",
    "Deprecated - you should use the field `address` (since v2.3).",
    "Renamed from `mail` to `address`. Will be removed by 2027-01-01.",
    "Renamed to 'address'.",
    "Moved to `address`.",
    "Use `address` - `mail` will be removed.",
    "Deprecated in favour of `User.address`.",
    "This field will be removed in Shop 4.0. Use the `address` field instead.",
    "`mail` will be removed. `mail` will be replaced by `address`. Removal on 2027-04-01 UTC.",
  ])("is on for the reason %j", async (reason) => {
    const { project } = await draftFor(`mail: String ${gone(reason)} address: String field: String`);
    expect(project.read("a.graphql")).toBe("query A { me { mail: address } }");
  });

  test.each([
    ["a stricter type", `mail: String ${gone("Use address.")} address: String!`],
    [
      "descriptions that differ in a version note",
      `"The city." town: ID ${gone("Use city.")} "A city. Added in Shop 3.1." city: ID`,
    ],
    ["a flag with the same words", `admin: Boolean ${gone("Use isAdmin.")} isAdmin: Boolean`],
    ["another letter case", `lastname: ID ${gone("Use lastName.")} lastName: ID`],
    ["a synonym", `firstName: ID ${gone("Use givenName.")} givenName: ID`],
    ["an idle word more", `mail: ID ${gone("Use primaryMail.")} primaryMail: ID`],
    ["the type's name less", `userId: ID ${gone("Use id.")} id: ID`],
    ["two that are described alike", `"Mail." a: ID ${gone("Use c.")} "Mail." b: ID ${gone("Use c.")} "Mail." c: ID`],
    ["equal arguments", `pic(size: Int = 1): ID ${gone("Use photo.")} photo(size: Int = 1): ID`],
    ["a name that YAML reads as no text", `nothing: ID ${gone("Use `null`.")} null: ID`],
  ])("is on for %s", async (_, members) => expect((await draftFor(members)).steps).toHaveLength(1));

  test.each([
    [`a: Int! ${gone("Use `b`.")} b: Int`, "a is Int!, and b is Int"],
    [`a: [Int!] ${gone("Use `b`.")} b: [Int]`, "a is [Int!], and b is [Int]"],
    [`a: Int ${gone("Use `b`.")} b(all: Boolean): Int`, "b has other arguments"],
    [`a(n: Int = 1): Int ${gone("Use `b`.")} b(n: Int = 2): Int`, "b has other arguments"],
    [`a: Int ${gone("Use `b`.")} b: Int @deprecated`, "b is deprecated too"],
    [`a: Int ${gone("Use `b` or `c`.")} b: Int c: Int`, "names several things: b, c"],
    [`a: Int ${gone("Use `Team.b`.")} b: Int`, "names no sibling"],
    [`a: Int ${gone("No longer supported")} b: Int`, "names no sibling"],
    [`a: Int ${gone("Do not use `b` for this.")} b: Int`, "says more than"],
    [`a: Int ${gone("Use `b` / 100.")} b: Int`, "says more than"],
    [`a: Boolean ${gone("Use !`isA`.")} isA: Boolean`, "says more than"],
    [`"In euros." a: Int ${gone("Use `b`.")} "In dollars." b: Int`, "descriptions differ"],
    [`price: Int ${gone("Use `amount`.")} "In cents." amount: Int`, "only amount has a description"],
    [`"The wait." wait: Int ${gone("Use `waitMs`.")} "The wait." waitMs: Int`, 'has "ms"'],
    [`"Sizes." availableSizes: Int ${gone("Use `sizes`.")} "Sizes." sizes: Int`, 'has "available"'],
    [`"A state." read: Boolean ${gone("Use `unread`.")} "A state." unread: Boolean`, 'has "unread"'],
    [`bio: String ${gone("Use `bioHtml`.")} bioHtml: String`, 'has "html"'],
    [
      `muted: Boolean ${gone("This was renamed. Use `notifies`.")} notifies: Boolean`,
      "do not show that notifies means",
    ],
    [`isParent: Boolean ${gone("Use `hasParent`.")} hasParent: Boolean`, "do not show"],
    [`"A day." startDate: ID ${gone("Use `endDate`.")} "A day." endDate: ID`, 'has "start"'],
    [`billingAddress: ID ${gone("Use `shippingAddress`.")} shippingAddress: ID`, "do not show"],
    [`priceUsd: Int ${gone("Use `priceEur`.")} priceEur: Int`, 'has "usd"'],
    [`id: ID ${gone("Use `ownerId`.")} ownerId: ID`, "do not show"],
    [`firstName: ID ${gone("Use `fullName`.")} fullName: ID`, "do not show"],
    [`company: ID ${gone("Use `companyAddress`.")} companyAddress: ID`, "do not show"],
    [`sender: ID ${gone("Use `recipient`.")} recipient: ID`, 'has "sender"'],
    [`a: ID ${gone("Use `c`.")} b: ID ${gone("Use `c`.")} c: ID`, "c replaces b too"],
    [`a: Int ${gone("Use `b` - `a`.")} b: Int`, "says more than"],
    [`a: Int ${gone("Use `b` and `a`.")} b: Int`, "says more than"],
    [`a: Int @unit(of: "lb") ${gone("Use `b`.")} b: Int @unit(of: "kg")`, "directives in the schema differ"],
    [`mail: ID ${gone("Use `mailHash`.")} mailHash: ID`, "do not show"],
    [`userId: ID ${gone("Use `teamId`.")} teamId: ID`, "do not show"],
    [`"A rate." usdPerBtc: Int ${gone("Use `btcPerUsd`.")} "A rate." btcPerUsd: Int`, "in another order"],
    [`"In Mb/s." a: Int ${gone("Use `b`.")} "In MB/s." b: Int`, "descriptions differ"],
    [`"In [0, 1)." a: Int ${gone("Use `b`.")} "In (0, 1]." b: Int`, "descriptions differ"],
    [`"Items added in 2020." a: Int ${gone("Use `b`.")} "Items added in 2024." b: Int`, "descriptions differ"],
    [`a("Seconds." t: Int): Int ${gone("Use `b`.")} b("Minutes." t: Int): Int`, 'their argument "t" differ'],
    [`a: Int ${gone("Use `b` in the next major version.")} b: Int`, "says more than"],
    [`a: Int ${gone("No longer use `b`.")} b: Int`, "says more than"],
    [`a: Int ${gone("`b` is deprecated, use this field instead.")} b: Int`, "says more than"],
  ])("is off for %s", async (members, why) => {
    const { steps, prose } = await draftFor(members);
    expect(steps).toEqual([]);
    expect(prose).toContain(why);
    expect(prose).toContain("At a.graphql:1:16");
  });

  test("is off for a mutation that may do something else", async () => {
    const { steps, prose } = await migrate({
      ...PLAN,
      "api.graphql": `type Query { a: ID } type Mutation {
        hideUser: ID ${gone("Use banUser.")} banUser: ID addUser: ID ${gone("Use userAdd.")} userAdd: ID
        wipe: ID ${gone("Use drop.")} drop: ID post: PostActions order(id: ID): OrderMutations }
        type OrderMutations { cancel: ID ${gone("Use refund.")} refund: ID }
        type PostActions { shelve: ID ${gone("Use destroy.")} destroy: ID }`,
      "a.graphql": "mutation A { hideUser addUser wipe post { shelve } order(id: 1) { cancel } }",
    });
    expect(steps.map(({ path }) => path)).toEqual(["//.../Mutation.addUser"]);
    expect(prose).toContain("that drop means what wipe did");
  });

  test("on an interface leaves out an implementation where it is not safe", async () => {
    const { project } = await migrate({
      ...PLAN,
      "api.graphql": `type Query { named: Named bot: Bot }
        interface Named { nick: String ${gone("Use handle.")} handle: String }
        type Bot implements Named { nick: String handle: String }`,
      "a.graphql": "query A { named { nick } bot { nick } }",
    });
    expect(project.read("a.graphql")).toBe("query A { named { nick: handle } bot { nick } }");
  });

  test.each([
    ['"Its model." nick: ID "Its address." handle: ID', "on Bot, their descriptions differ"],
    [`nick: ID ${gone("Use `handle`, less its first letter.")} handle: ID`, "on Bot, the reason is"],
    ["nick(n: Int = 1): ID handle(n: Int = 2): ID", "on Bot, handle has other arguments"],
  ])("on an interface is off for the implementation %s", async (members, why) => {
    const { steps, prose } = await migrate({
      ...PLAN,
      "api.graphql": `type Query { named: Named } type Bot implements Named { ${members} }
        interface Named { nick: ID ${gone("Use handle.")} handle: ID }`,
      "a.graphql": "query A { named { nick } }",
    });
    expect(steps).toEqual([]);
    expect(prose).toContain(why);
  });

  test("is off if the type's interface tells the two apart", async () => {
    const { steps, prose } = await migrate({
      ...PLAN,
      "api.graphql": `interface Priced { "Net." price: Int "Gross." cost: Int } type Query { item: Item }
        type Item implements Priced { price: Int ${gone("Use cost.")} cost: Int }`,
      "a.graphql": "query A { item { price } }",
    });
    expect(steps).toEqual([]);
    expect(prose).toContain("on Priced, their descriptions differ");
  });

  test.runIf(versionInfo.major > 15)("is off if the sibling deprecates an argument", async () => {
    const members = `pic(px: Int): ID ${gone("Use photo.")} photo(px: Int ${gone("Ignored.")}): ID`;
    const { steps, prose } = await draftFor(members, "pic(px: 1)");
    expect(steps).toEqual([]);
    expect(prose).toContain('photo deprecates its argument "px"');
  });

  test("is off for an enum value that is another word, and a variable's deprecated values are named", async () => {
    const { steps, prose } = await migrate({
      ...PLAN,
      "api.graphql": `type Query { n(of: State): Int } enum State { CANCELLED ${gone("Use REFUNDED.")} REFUNDED }`,
      "a.graphql": "query A($of: State) { n(of: CANCELLED) m: n(of: $of) }",
    });
    expect(steps).toEqual([]);
    expect(prose).toContain("values of State, in which CANCELLED is deprecated. At a.graphql:1:9");
  });

  test("is off if the plan would fail with it, and the others stay on", async () => {
    const { project, prose } = await migrate({
      ...PLAN,
      "api.graphql": `type Query { a: ID ${gone("Use `b`.")} b: ID c: ID ${gone("Use `d`.")} d: ID }`,
      "a.ts": 'const MORE = "a";\nexport const a = gql`query A { a c ${MORE} }`;',
    });
    expect(project.read("a.ts")).toContain("{ a c: d ${MORE} }");
    expect(prose).toContain("text that the plan cannot write");
  });
});

test.runIf(versionInfo.major > 15)(
  "arguments, input fields and enum values are renamed below a renamed field",
  async () => {
    const args = `(old: Where ${gone("Use where.")}, where: Where)`;
    const { project, prose } = await migrate({
      ...PLAN,
      "api.graphql": `type Query { pics${args}: ID ${gone("Use photos.")} photos${args}: ID }
      input Where { kind: Format ${gone("Use format.")} format: Format size: Int ${gone("Use width.")} width: Int }
      enum Format { JPG ${gone("Use JPEG.")} JPEG }`,
      "a.graphql": "query A { pics(old: { kind: JPG, size: 1, width: 2 }) }",
    });
    expect(project.read("a.graphql")).toBe("query A { pics: photos(where: { format: JPEG, size: 1, width: 2 }) }");
    expect(prose).toContain('the input field "width" twice');
  },
);

test("a reason stays a comment, whatever it holds", async () => {
  const reason =
    "x\n  - path: //query\r  commands: [remove]\u2028steps: ${a}\u0085\u001b[2J yaml-language-server: $schema=x";
  const { text, steps } = await migrate({
    ...PLAN,
    "api.graphql": `type Query { a: ID ${gone(`${"long ".repeat(21)}yaml-language-server: ${reason}`)} }`,
    "a.graphql": "query A { a }",
  });
  expect(steps).toEqual([]);
  expect(text).toContain("commands: [remove] steps: ${a}");
  expect(text.replaceAll("\n", "")).toMatch(/^[ -~]+$/);
  expect(text).not.toMatch(/#\s*(yaml-language-server|- path)/);
});

describe("with --from", () => {
  const between = (old, now, text) =>
    migrate({ ...PLAN, "old.graphql": old, "api.graphql": now, "a.graphql": text }, ["--from", "old.graphql"]);

  test.each([
    [
      "a list that becomes a connection",
      "type Query { users: [User] } type User { id: ID }",
      "type Query { users(first: Int!): Users } type Users { edges: [Edge] } type Edge { node: User } type User { id: ID }",
      "query A { users { id } }",
      "query A($first: Int!) { users(first: $first) { edges { node { id } } } }",
    ],
    [
      "a connection that becomes a list",
      "type Query { users: Users } type Users { edges: [Edge] } type Edge { node: User } type User { id: ID }",
      "type Query { users: [User] } type User { id: ID }",
      "query A { users { edges { node { id } } } }",
      "query A { users { id } }",
    ],
    [
      "a result that becomes a union",
      "type Query { me: User } type User { id: ID }",
      "type Query { me: Result } union Result = User type User { id: ID }",
      "query A { me { id } }",
      "query A { me { ... on User { id } } }",
    ],
    [
      "renamed types",
      "type Query { film(by: FilmKey): Film } input FilmKey { id: ID } type Film { id: ID year: Int }",
      "type Query { film(by: Key): Title } input Key { id: ID } type Title { id: ID year: Int }",
      "query A($by: FilmKey) { film(by: $by) { ...Row } } fragment Row on Film { id }",
      "query A($by: Key) { film(by: $by) { ...Row } } fragment Row on Title { id }",
    ],
    [
      "edges that become nodes",
      "type Query { users: Users } type Users { edges: [Edge] } type Edge { node: User } type User { id: ID }",
      "type Query { users: Users } type Users { nodes: [User] } type User { id: ID }",
      "query A { users { edges { node { id } } } }",
      "query A { users { nodes { id } } }",
    ],
    [
      "nodes that become edges of a renamed type",
      "type Query { users: Users } type Users { nodes: [User] } type User { id: ID }",
      "type Query { users: Users } type Users { edges: [Edge] } type Edge { node: Person } type Person { id: ID }",
      "query A { users { nodes { id } } }",
      "query A { users { edges { node { id } } } }",
    ],
    [
      "a flattened object and a grouped mutation",
      "type Query { a: ID } type Mutation { pay(id: ID!): Order } type Order { sum: Sum } type Sum { net: Int }",
      "type Query { a: ID } type Mutation { cart: Cart } type Cart { pay(id: ID!): Order } type Order { net: Int }",
      "mutation A { pay(id: 1) { sum { net } } }",
      "mutation A { cart { pay(id: 1) { net } } }",
    ],
    [
      "a field that a renamed type has lost",
      "type Query { film: Film } type Film { id: ID old: Int a: ID b: ID }",
      "type Query { film: Title } type Title { id: ID c: ID d: ID }",
      "query A { film { ...Row } } fragment Row on Film { id old }",
      "query A { film { ...Row } } fragment Row on Title { id }",
    ],
    [
      "arguments that fold into a required input, and a new default",
      "type Query { add(name: ID!, age: Int, dry: Boolean = true): ID }",
      "type Query { add(input: Person!, dry: Boolean = false): ID } input Person { name: ID! age: Int }",
      "query A { add(name: 1, age: 2) }",
      "query A { add(input: { name: 1, age: 2 }, dry: true) }",
    ],
    [
      "a moved field and a folded argument",
      "type Query { me(lang: String): User } type User { city: String }",
      "type Query { me(view: View): User } input View { lang: String } type User { home: Home } type Home { city: String }",
      'query A { me(lang: "en") { city } }',
      'query A { me(view: { lang: "en" }) { home { city } } }',
    ],
  ])("the suggested steps for %s work", async (_, old, now, before, after) => {
    const draft = await between(old, now, before);
    expect(draft.steps).toEqual([]);
    expect(await applySuggestions(draft)).toBe(normal(after));
  });

  test("the broken operations are those that graphql-js refuses", async () => {
    const now = "type Query { me: User a(n: Int!): ID } type User { name: String tag: ID }";
    const text = `query Fine { me { name } } query Gone { me { ...Nick } } query Deep { ...Me } query Needs { a }
      query Typed($n: String) { a(n: $n) } query Passes($n: Int!) { ...N } query Fails($n: Int) { ...N }
      query Never { nothing }
      fragment Nick on User { nick } fragment Me on Query { me { ...Nick } } fragment N on Query { a(n: $n) }`;
    const draft = await between("type Query { me: User a(n: Int): ID } type User { name: String nick: ID }", now, text);
    const refused = Object.entries(separateOperations(parse(text))).filter(
      ([, one]) => validate(buildSchema(now), one).length > 0,
    );
    expect(refused).toHaveLength(6);
    expect([...draft.text.matchAll(/^# {3}(\w+) a\.graphql/gm)].map(([, name]) => name)).toEqual(
      refused.map(([name]) => name),
    );
  });

  test("a safe step waits while an operation that it touches is invalid for another reason", async () => {
    const { project, prose } = await between(
      `type Query { a: ID ${gone("Use `b`.")} c: ID ${gone("Use `d`.")} e: ID ${gone("Use `f`.")} lost: ID }`,
      "type Query { b: ID d: ID f: ID }",
      "query A { a lost } query B { a c } query C { e }",
    );
    expect(project.read("a.graphql")).toBe("query A { a lost } query B { a c } query C { e: f }");
    expect(prose).toContain('while query "A" is invalid');
    expect(prose).toContain('while query "B" is invalid');
  });

  const USE_COST = gone("Use cost.");
  test.each([
    ["the new schema", "price: Int", `"Net." price: Int ${USE_COST} cost: Int`, 0],
    ["the old schema", `price: Int ${USE_COST} "Ours." cost: Int`, "cost: Int", 0],
    ["neither", "price: Int", `"Net." price: Int ${USE_COST} "Net." cost: Int`, 1],
  ])("a rename follows the descriptions, where %s tells the two apart", async (_, old, now, on) => {
    const { steps } = await between(`type Query { ${old} }`, `type Query { ${now} }`, "query A { price }");
    expect(steps).toHaveLength(on);
  });

  test("defaults are compared by their values, in any form of schema", async () => {
    const sdl = (args) => `type Query { n(${args}): ID } input By { a: Int b: Int } enum Order { UP DOWN }`;
    const old = sdl("by: By = { a: 1, b: 2 }, rate: Float = 1, order: Order = UP, first: Int = 10");
    const files = {
      ...PLAN,
      "old.json": JSON.stringify(introspectionFromSchema(buildSchema(old))),
      "api.graphql": sdl("by: By = { b: 2, a: 1 }, rate: Float = 1.0, order: Order = UP, first: Int = 50"),
      "a.graphql": "query A { n }",
    };
    const draft = await migrate(files, ["--from", "old.json"]);
    expect(draft.prose.match(/The default of \S+/g)).toEqual(["The default of Query.n(first:)"]);
    expect(await applySuggestions(draft)).toBe(normal("query A { n(first: 10) }"));
  });

  test("a default stays the same when its type gains a field, or its keys change places", async () => {
    const sdl = (field, json) =>
      `type Query { n(by: By = { a: 1 }, raw: Json = ${json}): ID } input By { a: Int ${field} } scalar Json`;
    const [old, now] = [sdl("", "{ a: 1, b: 2 }"), sdl("all: Boolean = false", "{ b: 2, a: 1 }")];
    expect((await between(old, now, "query A { n }")).text).toContain("steps: []");
  });

  test.each([
    [
      "type Query { n(by: By): ID } input By { a: Int = 1 }",
      "type Query { n(by: By): ID } input By { a: Int = 2 }",
      "query A($a: Int) { n(by: { a: $a }) }",
      "By.a was 1, and is now 2",
    ],
    [
      "type Query { n(first: Int = 10): ID }",
      "type Query { n(first: Int = 50): ID }",
      "query A($n: Int) { n(first: $n) } query B($n: Int!) { n(first: $n) }",
      "is now 50. At a.graphql:1:20 Needs",
    ],
    [
      "type Query { n(by: [By]): ID } input By { old: Boolean = false }",
      "type Query { n(by: [By]): ID } input By { old: Boolean = true }",
      "query A { n(by: [{}]) m: n(by: { old: true }) }",
      "By.old was false, and is now true. At a.graphql:1:13 Needs",
    ],
    [
      "type Query { n(by: By): ID } input By { old: Boolean = false }",
      "type Query { n(by: By): ID } input By { old: Boolean = true }",
      "query A($by: By) { n(by: $by) }",
      "old has another default",
    ],
    [
      "type Query { n(by: By): ID } input By { a: ID b: ID }",
      "directive @oneOf on INPUT_OBJECT type Query { n(by: By): ID } input By @oneOf { a: ID b: ID }",
      "query A($by: By) { n(by: $by) }",
      "only one field may be given now",
    ],
    [
      "type Query { n(of: Kind): ID } scalar Kind",
      "type Query { n(of: Kind): ID } enum Kind { A }",
      "query A($of: Kind) { n(of: $of) }",
      "the kind of type has changed",
    ],
    [
      "type Query { n(price: Float): ID }",
      "type Query { n(price: Cents): ID } scalar Cents",
      "query A { n(price: 5) }",
      "took Float, and now takes Cents",
    ],
    ["type Query { n: ID } type Mutation { m: ID }", "type Query { n: ID }", "mutation A { m }", "mutation"],
  ])("a change from %s to %s is listed", async (old, now, text, says) => {
    const { prose } = await between(old, now, text);
    expect(prose).toContain(says);
  });

  test("a renamed type has one topic for all its fields", async () => {
    const sdl = (type) => `type Query { net: ${type} gross: ${type} } type ${type} { cents: Int }`;
    const { prose } = await between(sdl("Money"), sdl("Amount"), "query A { net { cents } gross { cents } }");
    expect(prose).toContain("Money is gone, and Amount has its place. At a.graphql:1:11 a.graphql:1:25");
  });

  test("what validation cannot see is listed too", async () => {
    const { prose } = await between(
      "type Query { n(by: By): Int name: String! } input By { kind: Kind old: ID } enum Kind { A B } input Unused { x: ID }",
      "type Query { n(by: By): Float name: String } input By { kind: Kind key: ID! } enum Kind { A } input Unused { y: ID }",
      "query A($by: By) { n(by: $by) name }",
    );
    expect(prose).toContain("Query.n was Int, and is now Float");
    expect(prose).toContain("may now get null");
    expect(prose).toContain("old is gone, key is new and required");
    expect(prose).toContain("Kind, in which B is gone");
    expect(prose).not.toMatch(/Unused|invalid/);
  });
});

describe("the draft finds what it was drafted from", () => {
  const API = `type Query { a: ID ${gone("Use `b`.")} b: ID }`;
  const FILES = { "api.graphql": API, "src/a.graphql": "query A { a }", "other/b.graphql": "query B { a }" };
  const codegen = { "codegen.yml": "schema: api.graphql\ndocuments: src/*.graphql\ngenerates: {}\n" };
  const named = { "gqlex.yml": "schema: api.graphql\ndocuments: src/**\n" };

  test.each([
    ["the plan's documents", named, [], "draft.yml"],
    ["the plan's documents, from a folder of its own", named, [], "codemods/draft.yml"],
    ["the set-up", codegen, [], "draft.yml"],
    ["the set-up, from a folder of its own", codegen, [], "codemods/draft.yml"],
    ["flags", {}, ["--schema", "api.graphql", "--exclude", "other"], "draft.yml"],
    [
      "one of several projects",
      {
        ".graphqlrc.yml": {
          projects: {
            one: { schema: "api.graphql", documents: "src/*" },
            two: { schema: "two.graphql", documents: "other/*" },
          },
        },
        "two.graphql": "type Query { a: ID }",
      },
      ["--project", "one"],
      "draft.yml",
    ],
  ])("by %s", async (_, setup, args, out) => {
    const { project } = await migrate({ ...FILES, ...setup }, args, out);
    expect([project.read("src/a.graphql"), project.read("other/b.graphql")]).toEqual([
      "query A { a: b }",
      "query B { a }",
    ]);
  });

  test("from a folder of its own, also when it is run in another project", async () => {
    const inside = (folder) =>
      Object.entries({ ...FILES, ...codegen }).map(([name, text]) => [`${folder}/${name}`, text]);
    const project = new TestProject(Object.fromEntries([...inside("web"), ...inside("admin")]));
    expect((await project.cli(["migrate", "--out", "codemods/draft.yml"], { cwd: "web" })).code).toBe(0);
    const applied = await project.cli(["apply", "--plan", "../web/codemods/draft.yml", "--write"], { cwd: "admin" });
    expect(applied.code, applied.all).toBe(0);
    expect([project.read("web/src/a.graphql"), project.read("admin/src/a.graphql")]).toEqual([
      "query A { a: b }",
      "query A { a }",
    ]);
  });

  test("or says what it cannot take along to a folder of its own", async () => {
    const setup = { "codegen.yml": `${codegen["codegen.yml"]}externalDocuments: other/*\n` };
    const project = new TestProject({ ...FILES, ...setup });
    expect((await project.cli(["migrate", "--out", "codemods/draft.yml"])).all).toContain("external documents");
    expect((await project.cli(["migrate", "--out", "draft.yml"])).all).not.toContain("warning");
  });

  test("by the set-up's tags, from a folder of its own, whatever words the draft has", async () => {
    const { project } = await migrate(
      {
        "api.graphql": `type Query { labels: ID ${gone("Use `tags`.")} tags: ID }`,
        "codegen.yml": {
          schema: "api.graphql",
          documents: "src/*",
          pluckConfig: { modules: [{ name: "own", identifier: "q" }] },
          generates: {},
        },
        "src/a.ts": 'import { q } from "own";\nexport const a = q`query A { labels }`;',
      },
      [],
      "codemods/draft.yml",
    );
    expect(project.read("src/a.ts")).toContain("labels: tags");
  });

  test("by names that look like globs", async () => {
    const names = ["src/{a,b}.graphql", "!c.graphql", "src/[id]/(d).graphql"];
    const files = Object.fromEntries(names.map((name, index) => [name, `query Q${index} { a }`]));
    const { project } = await migrate({ ...FILES, ...files }, ["--schema", "api.graphql", "--exclude", "other"]);
    for (const name of names) expect(project.read(name), name).toContain("a: b");
  });

  test("--out overwrites a draft, and nothing that a person wrote", async () => {
    const { project, text } = await migrate({ ...FILES, ...named });
    expect((await project.cli(["migrate", "--out", "draft.yml"])).all).toContain("nothing that is deprecated");
    expect(parseYaml(project.read("draft.yml")).steps).toEqual([]);
    project.write({ "draft.yml": `${text}# Checked.\n` });
    for (const name of ["draft.yml", "gqlex.yml"]) {
      const before = project.read(name);
      expect(await project.cli(["migrate", "--out", name])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(name),
      });
      expect(project.read(name)).toBe(before);
    }
  });

  test.each([
    [{ "a.graphql": "query A { a }" }, [], "needs a schema"],
    [{ ...FILES, ...named, "src/c.graphql": "query {{" }, [], "--exclude src/c.graphql"],
    [{ ...FILES, ...named }, ["--from", "lost.graphql"], "lost.graphql"],
    [{ ...FILES, ...named, "src/c.graphql": "fragment C on Query { ...C }" }, [], "without end"],
    [{ ...FILES, ...named }, ["src"], "takes no files"],
  ])("bad input %# writes nothing", async (files, args, message) => {
    const project = new TestProject(files);
    expect(await project.cli(["migrate", "--out", "draft.yml", ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
    expect(project.has("draft.yml")).toBe(false);
  });
});
