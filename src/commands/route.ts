import type { ArgumentType } from "./argument-types.ts";

/** The way from a match's parent to the place where `move` puts it. */
export interface Route {
  /** How many times it climbs first. */
  readonly ups: number;
  /** The containers that it then enters. */
  readonly downs: readonly Container[];
}

/** A field, an argument or an input field of this name, or an inline fragment on this type. */
export interface Container {
  readonly name: string;
  readonly isCondition: boolean;
}

const CONTAINER = /^(\.\.\.\s*on\s+)?([_A-Za-z]\w*)$/;

export const route: ArgumentType<string, Route> = {
  jsonSchema: {
    type: "string",
    description: "Where the match goes, from its parent: address/postal, .. or ... on User.",
  },
  read(argument) {
    const parts = argument
      .text("a place")
      .split("/")
      .map((part) => part.trim());
    const ups = [...parts, ""].findIndex((part) => part !== "..");
    const downs = parts.slice(ups).map((part) => {
      const [, condition, name] =
        CONTAINER.exec(part) ??
        argument.fail(
          `move takes a place, and ${JSON.stringify(part)} is no part of one${part === ".." ? " after a name" : ""}.`,
          'Write names with "/" between them, as in address/postal. ".." may lead, and "... on User" is a type condition.',
        );
      return { name: name!, isCondition: !!condition };
    });
    return { ups, downs };
  },
};
