import { createHash } from "node:crypto";
import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { generatePersistedQueryIdsAtRuntime } from "@apollo/persisted-query-lists";
import { cacheExchange, Client, fetchExchange } from "@urql/core";
import gql from "graphql-tag";
import { GraphQLError, parse, versionInfo } from "graphql";
import { describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../examples/apollo/server.js";
import { select, transform } from "../src/index.ts";
import { Session } from "../src/outlets/bundler/session.ts";
import { Project } from "../src/project/project.ts";
import { BUNDLERS, importBundle } from "./support/bundlers.js";
import { SCHEMA, TestProject } from "./support/project.js";

test("Apollo Client with persisted queries is served by a server that knows only the manifest", async () => {
  const project = new TestProject({ "main.js": 'export * from "./src/notes.graphql";' }).copyExample("apollo");
  const { operations } = JSON.parse((await project.gqlex("manifest", "--format", "apollo")).stdout);
  const safelist = {
    onParams({ params, setParams }) {
      const known = operations.find(({ id }) => id === params.extensions?.persistedQuery?.sha256Hash);
      if (!known || params.query)
        throw new GraphQLError("Not in the manifest.", { extensions: { http: { status: 200 } } });
      setParams({ ...params, query: known.body });
    },
  };
  const server = await startServer({ plugins: [safelist] });
  onTestFinished(server.close);

  await BUNDLERS.vite(project, "main.js");
  const { Notes } = await importBundle(project);
  const sha256 = (text) => createHash("sha256").update(text).digest("hex");
  const link = new PersistedQueryLink(generatePersistedQueryIdsAtRuntime({ sha256 })).concat(
    new HttpLink({ uri: server.url }),
  );
  const client = new ApolloClient({ cache: new InMemoryCache(), link });
  expect((await client.query({ query: Notes })).data.notes).toEqual([
    { __typename: "Note", id: "1", body: "Buy milk" },
  ]);
  await expect(client.query({ query: parse("query Other { notes { author } }") })).rejects.toThrow(
    "Not in the manifest.",
  );
});

test("a bundler leaves Relay's templates and Houdini's files as they are, and says so where the plan changes them", async () => {
  const files = {
    "relay/package.json": { dependencies: { "react-relay": "*" } },
    "relay/a.js": "export const A = graphql`query aQuery { me { name } }`;",
    "houdini/package.json": { dependencies: { houdini: "*" } },
    "houdini/b.gql": "query B { me { name } }",
    "houdini/c.js": 'import { graphql } from "$houdini"; export const C = graphql(`query C { version }`);',
  };
  const project = new TestProject({ ...files, "gqlex.yml": "steps: [{ use: add-typename }]" });
  const session = new Session({ precompile: true }, project.root);
  for (const name of ["relay/a.js", "houdini/b.gql", "houdini/c.js"])
    expect(await session.transform(files[name], project.path(name)), name).toBeUndefined();
  expect(session.takeWarnings()).toEqual([
    expect.stringMatching(/relay\/a\.js[^]*relay-compiler/),
    expect.stringMatching(/houdini\/b\.gql[^]*houdini generate/),
  ]);
});

test("gql.tada's @_unmask is in no written operation, persisted text or precompiled template", async () => {
  const script = `import gql from "graphql-tag";
    import { F } from "./f.js";
    export const A = gql\`query A { me { ...F } } \${F}\`;`;
  const project = new TestProject({
    "f.js": 'import { graphql } from "gql.tada"; export const F = graphql(`fragment F on User @_unmask { name }`);',
    "a.js": script,
  });
  await project.gqlex("apply", "--out", "out");
  const { code } = await new Session({ precompile: true }, project.root).transform(script, project.path("a.js"));
  const { source } = await new Session({ manifest: { format: "relay", idsOnly: true } }, project.root).asset();
  for (const text of [project.read("out/A.graphql"), code, source]) {
    expect(text).toContain("User");
    expect(text).not.toContain("_unmask");
  }
});

test("transform honours the plan's clients", () => {
  const text = "{ me { name folded @client } }";
  const options = { schema: "type Query { me: User } type User { name: String }" };
  expect(transform(text, { clients: ["apollo"], steps: [{ use: "fit-schema" }] }, options)).toBe(text);
  expect(transform(text, "fit-schema", options)).toBe("{ me { name } }");
});

test("a Project follows the edits of a resolver's docblock and of a Houdini list", () => {
  const resolver = (name) => `/** @RelayResolver User.${name}: String */`;
  const list = (name) => `query L { me { friends @list(name: "${name}") { id } } }`;
  const { root } = new TestProject({
    "schema.graphql": SCHEMA,
    "gqlex.yml": "{ schema: schema.graphql, steps: [{ path: //.../name, commands: [{ rename: nickname }] }] }",
    "relay/package.json": { dependencies: { "react-relay": "*" } },
    "relay/a.js": "graphql`query aQuery { me { name } }`;",
    "relay/resolver.js": resolver("nickname"),
    "houdini/package.json": { dependencies: { houdini: "*" } },
    "houdini/list.gql": list("Pals"),
    "houdini/b.gql": "mutation B { checkout { ...Pals_insert } }",
  });
  const project = new Project({ cwd: root });
  const messages = () => project.compile({ keepErrors: true }).diagnostics.map(({ message }) => message);
  expect(messages()).toEqual([]);
  project.setText("houdini/list.gql", list("Friends"));
  expect(messages()).toEqual(['Unknown fragment "Pals_insert".']);
  project.setText("relay/resolver.js", resolver("alias"));
  expect(messages()).toContainEqual(expect.stringContaining('Cannot query field "nickname"'));
});

// From graphql 17 on, a fragment's variables are its own.
describe.runIf(versionInfo.major < 17)("graphql-tag's fragment variables are the operation's", () => {
  const text = "query A($n: Int) { me { ...F } } fragment F($n: Int) on User { id friends(first: $n) { id } }";
  const edit = (path, command) => transform(text, { steps: [{ path, commands: [command] }] }, { schema: SCHEMA });

  test("for rename", () => {
    expect(edit("//query/*[type=var]", { rename: "m" })).toBe(text.replaceAll("$n", "$m"));
    expect(edit("//.../*[type=var]", { rename: "m" })).toBe(text.replaceAll("$n", "$m"));
    expect(() => edit("//F[type=frag]/*[type=var]", { rename: "m" })).toThrow("shared");
  });

  test("for tidy and inline", () => {
    expect(edit("//.../friends", "remove")).toBe("query A { me { ...F } } fragment F on User { id }");
    expect(edit("//.../*[type=fragsprd]", "inline")).toContain("... on User { id friends(first: $n) { id } }");
  });
});

test("a transformed document is sent as edited by urql and Apollo Client, which have seen the source", async () => {
  const source = gql("query Sent { me { name email } }");
  const withoutEmail = { steps: [{ path: "//.../email", commands: ["remove"] }] };
  const sent = [];
  const fetch = async (_, { body }) => {
    sent.push(select(JSON.parse(body).query, "//query/me/*[name!=__typename]").map(({ name }) => name));
    return Response.json({ data: { me: null } });
  };
  const url = "http://localhost/graphql";
  const urql = new Client({ url, fetch, preferGetMethod: false, exchanges: [cacheExchange, fetchExchange] });
  const apollo = new ApolloClient({ cache: new InMemoryCache(), link: new HttpLink({ uri: url, fetch }) });
  for (const queryOf of [() => source, () => transform(source, withoutEmail)]) {
    await urql.query(queryOf(), {}).toPromise();
    await apollo.query({ query: queryOf(), fetchPolicy: "no-cache" });
  }
  expect(sent).toEqual([["name", "email"], ["name", "email"], ["name"], ["name"]]);
});
