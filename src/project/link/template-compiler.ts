import type { Client } from "../../clients/client.ts";
import { houdini } from "../../clients/houdini.ts";
import { relay } from "../../clients/relay.ts";
import type { FoundDocument } from "../../source/found-document.ts";

/** The modules that export each client's tag. */
const RELAY_TAG = /^(react-relay|relay-runtime|babel-plugin-relay|relay-hooks)(\/|$)/;
const HOUDINI_TAG = /^\$?houdini(\/|$)/;

/**
 * The client whose compiler makes the requests from this document, if any. Both compilers take every template whose tag
 * is written `graphql`, wherever that comes from, and Houdini's takes the `.graphql` files too.
 */
export function compilingClientOf({ template, source }: FoundDocument): Client | undefined {
  const uses = (client: Client): boolean => !!source.clients?.includes(client);
  if (!template) return uses(houdini) ? houdini : undefined;
  const { from = "", form, range } = template;
  if (RELAY_TAG.test(from)) return relay;
  if (HOUDINI_TAG.test(from)) return houdini;
  // A component field stands in a type, as in GraphQL<`…`>.
  if (uses(houdini) && /\bGraphQL<\s*$/.test(source.file.text.slice(Math.max(range[0] - 80, 0), range[0])))
    return houdini;
  if (!/^graphql\b/i.test(source.file.text.slice(range[0], range[0] + 8))) return undefined;
  return uses(relay) && form === "tag" ? relay : uses(houdini) && from !== "gql.tada" ? houdini : undefined;
}
