import { createHash } from "node:crypto";
import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { generatePersistedQueryIdsAtRuntime } from "@apollo/persisted-query-lists";
import { GraphQLError, parse } from "graphql";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../examples/apollo/server.js";
import { BUNDLERS, importBundle } from "./support/bundlers.js";
import { TestProject } from "./support/project.js";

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
