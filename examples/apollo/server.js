import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { print } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { createPubSub, createSchema, createYoga } from "graphql-yoga";
import { WebSocketServer } from "ws";

/** A GraphQL server on loopback that tells `onOperation` what it receives, over HTTP and over WebSocket. */
export async function startServer({ onOperation = () => {}, plugins = [] } = {}) {
  const notes = [{ id: "1", text: "Buy milk", author: "server" }];
  const events = createPubSub();
  const schema = createSchema({
    typeDefs: readFileSync(new URL("schema.graphql", import.meta.url), "utf8"),
    resolvers: {
      Query: { notes: () => notes },
      Mutation: {
        addNote(_, { text }) {
          const note = { id: String(notes.length + 1), text, author: "you" };
          notes.push(note);
          events.publish("added", { noteAdded: note });
          return note;
        },
      },
      Subscription: { noteAdded: { subscribe: () => events.subscribe("added") } },
      Note: { body: ({ text }) => text },
    },
  });

  const logging = { onExecute: ({ args }) => onOperation(print(args.document)) };
  const server = createServer(createYoga({ schema, graphiql: false, plugins: [logging, ...plugins] }));
  const sockets = useServer(
    { schema, onOperation: (_context, _id, _payload, args) => void onOperation(print(args.document)) },
    new WebSocketServer({ server, path: "/graphql" }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/graphql`,
    async close() {
      await sockets.dispose();
      server.closeAllConnections();
      server.close();
    },
  };
}
