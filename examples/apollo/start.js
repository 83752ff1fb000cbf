// Starts the GraphQL server and Vite's dev server, and prints each operation that the server receives.
import { fileURLToPath } from "node:url";
import { createServer } from "vite";
import { startServer } from "./server.js";

const { url } = await startServer({ onOperation: (text) => console.log(`Received: ${text.replace(/\s+/g, " ")}`) });
process.env.VITE_GRAPHQL_URL = url;
const vite = await createServer({ root: fileURLToPath(new URL(".", import.meta.url)), server: { host: "127.0.0.1" } });
await vite.listen();
console.log(`Open ${vite.resolvedUrls.local[0]}`);
