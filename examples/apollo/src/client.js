import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from "@apollo/client";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { createClient } from "graphql-ws";

const url = import.meta.env.VITE_GRAPHQL_URL;

export const client = new ApolloClient({
  cache: new InMemoryCache(),
  link: ApolloLink.split(
    ({ operationType }) => operationType === "subscription",
    new GraphQLWsLink(createClient({ url: url.replace("http", "ws") })),
    new HttpLink({ uri: url }),
  ),
  devtools: { enabled: false },
});
