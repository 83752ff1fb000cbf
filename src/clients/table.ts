import { clientSyntaxOf, type SyntaxNode } from "../document/node.ts";
import { apollo } from "./apollo.ts";
import type { Client } from "./client.ts";
import { houdini } from "./houdini.ts";
import { relay } from "./relay.ts";
import { tada } from "./tada.ts";
import { urql } from "./urql.ts";

const CLIENTS = { apollo, relay, urql, houdini, tada };

export type ClientName = keyof typeof CLIENTS;
export const CLIENT_NAMES = Object.keys(CLIENTS) as ClientName[];

/** The clients that a package with these dependencies uses. */
export function clientsAmong(dependencies: readonly string[]): ClientName[] {
  return CLIENT_NAMES.filter((name) => dependencies.some((dependency) => CLIENTS[name].packages.test(dependency)));
}

export function clientsNamed(names: readonly string[]): Client[] {
  return CLIENT_NAMES.filter((name) => names.includes(name)).map((name) => CLIENTS[name]);
}

/** The clients of the document in which the node stands. Documents get theirs from `clientsNamed` alone. */
export function clientsOf(node: SyntaxNode): readonly Client[] {
  return clientSyntaxOf(node) as readonly Client[];
}
