// Bundles with `idsOnly`, in real clients, against a server that takes nothing but the manifest's ids.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GraphQLError } from "graphql";
import { describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../examples/apollo/server.js";
import { BUNDLERS, importBundle } from "./support/bundlers.js";
import { normal, ROOT, TestProject } from "./support/project.js";

const DOCUMENTS = {
  "notes.graphql": "query Notes { notes { ...Line } } fragment Line on Note { id text }",
  "main.js": `import gql from "graphql-tag";
export { Notes } from "./notes.graphql";
const Add = gql\`mutation Add($text: String!) { addNote(text: $text) { ...Line } }\`;
export const Joined = gql\`\${Add}\`;`,
  "gqlex.yml": { steps: [{ path: "//.../text[type=fld]", commands: [{ addSibling: "author" }] }] },
};
const FIRST = { id: "1", text: "Buy milk", author: "server" };
const SECOND = { id: "2", text: "Call Ann", author: "you" };

/** Runs a script that prints JSON, with the built documents and the server's `url` in scope. */
async function served(dependency, format, script, env) {
  const dependencies = dependency ? { [dependency]: "*" } : {};
  const project = new TestProject({ ...DOCUMENTS, "package.json": { type: "module", dependencies } });
  expect(await BUNDLERS.vite(project, "main.js", { manifest: { format, idsOnly: true } })).toEqual([]);
  const manifest = JSON.parse(project.read("out/persisted-operations.json"));
  const bodies = manifest.operations
    ? Object.fromEntries(manifest.operations.map(({ id, body }) => [id, body]))
    : manifest;
  const safelist = {
    onParams({ params: { documentId, ...params }, setParams }) {
      const query = bodies[documentId ?? params.extensions?.persistedQuery?.sha256Hash];
      if (!query || params.query) throw new GraphQLError("Not in the manifest.");
      setParams({ ...params, query });
    },
  };
  const server = await startServer({ plugins: [safelist] });
  onTestFinished(server.close);
  const head = `import { Notes, Joined } from "./out/main.mjs"; const url = "${server.url}"; const variables = { text: "Call Ann" };`;
  const { code, stdout, all } = await project.write({ "client.js": head + script }).node(["client.js"], { env });
  expect(code, all).toBe(0);
  return JSON.parse(stdout);
}

describe.each(["development", "production"])("in %s", (NODE_ENV) => {
  const apollo = (imports, link) => `${imports}
const generateHash = (document) => document.documentId;
const client = new ApolloClient({ cache: new InMemoryCache(), link: ${link}({ generateHash }).concat(new HttpLink({ uri: url })) });
const before = (await client.query({ query: Notes })).data;
const added = (await client.mutate({ mutation: Joined, variables })).data;
console.log(JSON.stringify({ before, added, cached: client.readQuery({ query: Notes }) }));`;
  const APOLLO = {
    4: apollo(
      `import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";`,
      "new PersistedQueryLink",
    ),
    3: apollo(
      `import core from "apollo-client3/core/core.cjs";
const { ApolloClient, HttpLink, InMemoryCache } = core;
import { createPersistedQueryLink } from "apollo-client3/link/persisted-queries/persisted-queries.cjs";`,
      "createPersistedQueryLink",
    ),
  };

  test.each([3, 4])("Apollo Client %i sends ids, and caches the results", async (version) => {
    expect(await served("@apollo/client", "apollo", APOLLO[version], { NODE_ENV })).toMatchObject({
      before: { notes: [FIRST] },
      added: { addNote: SECOND },
      cached: { notes: [FIRST] },
    });
  });

  test.runIf(NODE_ENV === "development")(
    "Apollo Client gets results, uncached, if nothing says that it is the client",
    async () => {
      const result = await served(undefined, "relay", APOLLO[4], { NODE_ENV });
      expect(result).toEqual({ before: { notes: [FIRST] }, added: { addNote: SECOND }, cached: null });
    },
  );

  const urql = (exchanges) => `import { cacheExchange, Client, fetchExchange, mapExchange } from "@urql/core";
import { persistedExchange } from "@urql/exchange-persisted";
const persisted = persistedExchange({ generateHash: async (_, document) => document.documentId, enableForMutation: true, enforcePersistedQueries: true });
const client = new Client({ url, preferGetMethod: false, exchanges: [${exchanges}] });
const results = [await client.query(Notes, {}), await client.mutation(Joined, variables)];
console.log(JSON.stringify(results.map(({ data, error }) => data ?? error.message)));`;

  test("urql sends ids through its persistedExchange", async () => {
    const results = await served("@urql/core", "relay", urql("cacheExchange, persisted, fetchExchange"), { NODE_ENV });
    expect(results).toEqual([{ notes: [FIRST] }, { addNote: SECOND }]);
  });

  test("urql sends documentId through the manual's exchange", async () => {
    const [exchange] = /mapExchange\(.*\)(?=`)/.exec(readFileSync(join(ROOT, "docs/persisted-operations.md"), "utf8"));
    const results = await served("@urql/core", "codegen", urql(`cacheExchange, ${exchange}, fetchExchange`), {
      NODE_ENV,
    });
    expect(results).toEqual([{ notes: [FIRST] }, { addNote: SECOND }]);
  });

  test.runIf(NODE_ENV === "production")("urql sends documentId by itself", async () => {
    const results = await served("@urql/core", "codegen", urql("cacheExchange, fetchExchange"), { NODE_ENV });
    expect(results).toEqual([{ notes: [FIRST] }, { addNote: SECOND }]);
  });
});

test("a package with both clients is asked to choose", async () => {
  const project = new TestProject({
    ...DOCUMENTS,
    "package.json": { dependencies: { urql: "*", "@apollo/client": "*" } },
  });
  const build = (more) => BUNDLERS.vite(project, "main.js", { manifest: { format: "relay", idsOnly: true, ...more } });
  expect(await build()).toEqual([expect.stringContaining("Set manifest.keepSelections")]);
  expect(project.read("out/main.mjs")).toContain("author");
  expect(await build({ keepSelections: false })).toEqual([]);
  expect(project.read("out/main.mjs")).not.toContain("author");
});

test("Apollo Client gets a warning if the server's text lacks __typename", async () => {
  const project = new TestProject({ ...DOCUMENTS, "package.json": { dependencies: { "@apollo/client": "*" } } });
  const build = (plan) => BUNDLERS.vite(project, "main.js", { plan, manifest: { format: "codegen", idsOnly: true } });
  expect(await build()).toEqual([expect.stringMatching(/without __typename[^]*add-typename/)]);
  expect(await build({ steps: [{ use: "add-typename" }] })).toEqual([]);
});

test.each([
  ["the package that is built", { "app/package.json": { dependencies: { "@apollo/client": "*" } } }],
  ["another template's tag", { "app/t.js": 'import { gql } from "@apollo/client"; gql`query T { t }`;' }],
])("a shared package's operations keep their AST where %s names Apollo Client", async (_, files) => {
  const project = new TestProject({
    "gqlex.yml": { steps: [{ use: "add-typename" }] },
    "library/package.json": {},
    "library/a.graphql": "query A { me { name } }",
    "app/main.js": 'export { A } from "../library/a.graphql";',
    ...files,
  });
  const options = { root: project.path("app"), manifest: { format: "relay", idsOnly: true } };
  expect(await BUNDLERS.esbuild(project, "app/main.js", options)).toEqual([]);
  expect(normal((await importBundle(project)).A)).toBe(normal("query A { me { name __typename } }"));
});

test("a string that the code joins stays a text, with a warning", async () => {
  const project = new TestProject({
    "main.js": `const F = /* GraphQL */ \`fragment F on U { a }\`; const Q = /* GraphQL */ \`query Q { me { ...F } }\`;
export const joined = Q + F;`,
  });
  const warnings = await BUNDLERS.vite(project, "main.js", { manifest: { format: "relay", idsOnly: true } });
  expect(warnings).toEqual([expect.stringContaining("is not replaced by its id")]);
  expect((await importBundle(project)).joined).toBe("query Q { me { ...F } }fragment F on U { a }");
});
