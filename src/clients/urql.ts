import { ScalarLeafsRule } from "graphql";
import { named } from "../document/node.ts";
import type { Client } from "./client.ts";

export const urql: Client = {
  name: "urql",
  title: "urql",
  packages: /^(urql|@urql\/.*)$/,
  directives: "directive @populate on FIELD",
  // urql keeps every directive that starts with an underscore for its exchanges, and an app may define its own.
  openDirectives: /^_(?!unmask$)/,
  // The populate exchange writes the field's selections.
  accepts: ({ rule }, node) => rule === ScalarLeafsRule && !node.selections && !!named(node.directives, "populate"),
};
