import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { buildSchema, graphqlSync, printSchema } from "graphql";
import { describe, expect, onTestFinished, test } from "vitest";
import { Endpoint } from "../src/project/schema/endpoint.ts";
import { TestProject } from "./support/project.js";

const SDL = `"The root." type Query { posts(first: Int = 10, old: Int @deprecated(reason: "Use first."), by: Filter): [ID] }
  input Filter { tag: String = "a" label: String @deprecated }
  directive @cached(ttl: Int = 5) repeatable on FIELD`;
const SCHEMA = buildSchema(SDL);
const SAVED = `${printSchema(SCHEMA).trimEnd()}\n`;
const OLD = "type Query { old: Int }\n";

const execute = (source) => graphqlSync({ schema: SCHEMA, source });

/** `answer` gives the JSON to send, or sends by itself. */
async function serve(answer = execute) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push(request);
    const json = answer(JSON.parse(await text(request)).query, request, response);
    if (json) response.end(JSON.stringify(json));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/graphql`, requests };
}

const pull = (project, ...args) => project.gqlex("schema", "pull", ...args);
const redirectTo = (location) => (_, __, response) => void response.writeHead(302, { location }).end();

test("saves SDL with deprecated arguments and input fields, and sends the headers", async () => {
  const { url, requests } = await serve();
  const project = new TestProject();
  const { code, all } = await pull(project, url, "--header", "Authorization: Bearer a:b", "--header", "x-shop:1");
  expect([code, all]).toEqual([0, `Wrote schema.graphql from ${url}.\n`]);
  expect(project.read("schema.graphql")).toBe(SAVED);
  expect(SAVED).toMatch(/old: Int @deprecated[^]*label: String @deprecated/);
  expect(requests.map(({ headers }) => headers)).toMatchObject([{ authorization: "Bearer a:b", "x-shop": "1" }]);
});

test.each([
  ["schema: api/shop.graphql", [], "api/shop.graphql"],
  ["schema: [a.graphql, b.graphql]", [], "schema.graphql"],
  ["schema: api/*.graphql", [], "schema.graphql"],
  ["schema: shop.json", [], "schema.graphql"],
  ["schema: a.graphql", ["--out", "b.gql"], "src/b.gql"],
])("with %s and %j, it writes %s", async (plan, args, file) => {
  const project = new TestProject({ "gqlex.yml": plan, "src/.keep": "" });
  const { code, all } = await project.cli(["schema", "pull", (await serve()).url, ...args], { cwd: "src" });
  expect(code, all).toBe(0);
  expect(project.read(file)).toBe(SAVED);
});

test("--check writes nothing, and minds neither order nor layout", async () => {
  const { url } = await serve();
  const project = new TestProject();
  expect(await pull(project, url, "--check")).toMatchObject({ code: 1, all: expect.stringContaining("missing") });
  const reordered = SDL.split("\n").toReversed().join("\n# A comment.\n");
  for (const [sdl, code] of [
    [reordered, 0],
    [reordered.replace("= 10", "= 11"), 1],
    ["broken {", 1],
  ]) {
    expect((await pull(project.write({ "schema.graphql": sdl }), url, "--check")).code).toBe(code);
    expect(project.read("schema.graphql")).toBe(sdl);
  }
});

test("the set-up gives the URL and the headers, which go to no other origin", async () => {
  const [own, other] = [await serve(), await serve()];
  const schema = [{ [own.url]: { headers: { "X-Key": "configured", "X-Shop": "a" } } }];
  const project = new TestProject({ "codegen.json": { schema, documents: "*.graphql", generates: {} } });
  expect((await pull(project, "--header", "x-shop:b")).code).toBe(0);
  expect((await pull(project, `${own.url}/v2`)).code).toBe(0);
  expect((await pull(project, other.url)).code).toBe(0);
  expect(own.requests.map(({ headers }) => headers["x-key"] + headers["x-shop"])).toEqual([
    "configuredb",
    "configureda",
  ]);
  expect(other.requests[0].headers).not.toHaveProperty("x-key");
});

test("headers and a password follow a redirect within the origin, and none to another", async () => {
  const far = await serve();
  const near = await serve((query, request, response) =>
    redirectTo(request.url === "/moved" ? far.url : "/moved")(query, request, response),
  );
  const project = new TestProject();
  expect((await pull(project, near.url.replace("//", "//me:p%40ss@"), "--header", "x-key:k")).code).toBe(0);
  expect(near.requests[1].headers).toMatchObject({ "x-key": "k", authorization: `Basic ${btoa("me:p@ss")}` });
  expect(Object.keys(far.requests[0].headers).filter((name) => /x-key|authorization/.test(name))).toEqual([]);
  expect(project.read("schema.graphql")).toBe(SAVED);
});

describe("an older server", () => {
  /** Refuses a query that has one of these, and does not list the fields. */
  const lacking = (asked, fields) => (query, _, response) => {
    if (asked.test(query)) return ((response.statusCode = 400), { errors: [{ message: "Cannot query field." }] });
    const result = execute(query);
    for (const type of result.data.__schema.types)
      type.fields &&= type.fields.filter(({ name }) => !fields.test(`${type.name}.${name}`));
    return result;
  };

  test("that knows only the old query", async () => {
    const asked = /specifiedBy|isRepeatable|isOneOf|(args|inputFields)\(|__schema \{\s*description/i;
    const fields = /specifiedBy|isRepeatable|isOneOf|__InputValue\.\w*deprec|__Schema.description/i;
    const project = new TestProject();
    expect((await pull(project, (await serve(lacking(asked, fields))).url)).code).toBe(0);
    expect(project.read("schema.graphql")).toContain("posts(first: Int = 10, by: Filter)");
  });

  test("that lacks one addition still gives the others", async () => {
    const project = new TestProject();
    await pull(project, (await serve(lacking(/specifiedBy/i, /specifiedBy/i))).url);
    expect(project.read("schema.graphql")).toBe(SAVED);
  });
});

test("an object as the default of a custom scalar is saved", async () => {
  const schema = buildSchema("scalar Json type Query { a(b: Json = 1234): Int }");
  const answer = (source) => JSON.parse(JSON.stringify(graphqlSync({ schema, source })).replace("1234", "{c: [1]}"));
  const project = new TestProject();
  await pull(project, (await serve(answer)).url);
  expect(project.read("schema.graphql")).toContain("a(b: Json = {c: [1]}): Int");
});

const echo = ({ url, headers }) =>
  `${url} ${decodeURIComponent(url)} ${JSON.stringify(headers.authorization)} ${atob(headers.authorization.slice(6))} ` +
  `${headers["x-key"].toUpperCase()} ${headers["x-key"].slice(7, 14)}…`;

test.each([
  ["an HTML page", (_, request, response) => void response.end(`<html>${echo(request)}`), "an HTML page"],
  ["errors with status 200", (_, request) => ({ errors: [{ message: `Denied: ${echo(request)}` }] }), "says: Denied"],
  ["status 401", (_, request, response) => ((response.statusCode = 401), { message: echo(request) }), "--header"],
  ["data beside errors", (query) => ({ ...execute(query), errors: [{ message: "Partly." }] }), "Partly."],
  ["half a schema", () => ({ data: { __schema: { types: [null] } } }), "cannot be read"],
  ["other JSON", () => [1], "no schema"],
  ["endless redirects", redirectTo("/graphql?again=zq-token"), "redirects"],
  ["a broken connection", (_, request) => void request.socket.destroy(), "Cannot ask"],
])("%s keeps the old file and prints no secret", async (_, answer, said) => {
  const url = `${(await serve(answer)).url.replace("//", "//me:zq-pass@")}?token=zq%2Ftoken`;
  const project = new TestProject({ "schema.graphql": OLD });
  const { code, all } = await pull(project, url, "--header", "x-key: Bearer zq-0123456789");
  expect([code, project.read("schema.graphql")]).toEqual([2, OLD]);
  expect(all).toContain(said);
  expect(all).not.toMatch(/zq|fault of its own/i);
  expect(all).not.toContain(btoa("me:zq-pass"));
});

test("a server that never ends its answer is given up", async () => {
  const { url } = await serve((_, __, response) => void response.write("{"));
  await expect(new Endpoint(url, [], 0.2).ask("{ a }")).rejects.toThrow("did not answer in 0.2 seconds");
});

test.each([
  [[], "names a server"],
  [["ftp://me:zq@127.0.0.1"], "URL is not valid"],
  [["URL", "--header", "Bearer zq"], "NAME:VALUE"],
  [["URL", "--header", "x-key:zq\nzq"], "x-key"],
  [["URL", "--header", "x-key:", "zq"], "needs quotes"],
  [["URL", "--out", "schema.json"], "no name for an SDL file"],
  [["URL", "--out", "a.graphql"], "holds operations"],
])("%j is refused before any request", async (args, said) => {
  const { url, requests } = await serve();
  const project = new TestProject({ "a.graphql": "{ a }" });
  const { code, all } = await pull(project, ...args.map((one) => (one === "URL" ? url : one)));
  expect([code, requests]).toEqual([2, []]);
  expect(all).toContain(said);
  expect(all).not.toContain("zq");
});
