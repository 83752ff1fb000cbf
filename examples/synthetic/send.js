// Makes synthetic payloads, and sends them to the server of examples/apollo, which it starts on loopback.
import { readFileSync } from "node:fs";
import { synthesize } from "gqlex";
import { startServer } from "../apollo/server.js";

const { payloads, coverage } = synthesize({
  schema: readFileSync(new URL("../apollo/schema.graphql", import.meta.url), "utf8"),
  documents: ["query List { notes { } }", "mutation Add($text: String!) { addNote(text: $text) { id } }"],
  count: 50,
  seed: 1,
  mutations: true,
});

const server = await startServer();
let failures = 0;
for (const payload of payloads) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(server.url, { method: "POST", headers, body: JSON.stringify(payload) });
  const { errors } = await response.json();
  if (!errors) continue;
  failures++;
  console.error(payload.operationName, errors);
}
await server.close();
console.log(`${payloads.length} sent, ${failures} failed, ${coverage.covered} of ${coverage.total} fields covered`);
process.exitCode = failures > 0 ? 1 : 0;
