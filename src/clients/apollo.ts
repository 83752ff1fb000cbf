import type { Client } from "./client.ts";

/** Apollo Client 3 and 4. `@rest` and `@type` are those of apollo-link-rest. */
export const apollo: Client = {
  name: "apollo",
  title: "Apollo Client",
  packages:
    /^(@apollo\/client(-integration-.*)?|@apollo\/react-\w+|apollo-(client|boost|angular)|@vue\/apollo-\w+|(vue|react)-apollo)$/,
  directives: `
    directive @client(always: Boolean) on FIELD | FRAGMENT_DEFINITION | FRAGMENT_SPREAD | INLINE_FRAGMENT
    directive @connection(key: String, filter: [String]) on FIELD
    directive @export(as: String!) on FIELD
    directive @nonreactive on FIELD | FRAGMENT_SPREAD | INLINE_FRAGMENT
    directive @unmask(mode: String) on FRAGMENT_SPREAD
    directive @rest on FIELD
    directive @type(name: String!) on FIELD
  `,
  openDirectives: /^rest$/,
  localDirectives: ["client", "rest"],
  maskDirectives: ["unmask"],
  namesVariable: { export: "as" },
  namesArguments: { connection: "filter" },
};
