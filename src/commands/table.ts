import { addChild } from "./add-child.ts";
import { addDirective } from "./add-directive.ts";
import { addSibling } from "./add-sibling.ts";
import { alias } from "./alias.ts";
import type { Command } from "./command.ts";
import { dedupe } from "./dedupe.ts";
import { duplicate } from "./duplicate.ts";
import { ensure } from "./ensure.ts";
import { extract } from "./extract.ts";
import { fill } from "./fill.ts";
import { fit } from "./fit.ts";
import { inline } from "./inline.ts";
import { merge } from "./merge.ts";
import { move } from "./move.ts";
import { remove } from "./remove.ts";
import { rename } from "./rename.ts";
import { replace } from "./replace.ts";
import { retype } from "./retype.ts";
import { setArgument } from "./set-argument.ts";
import { sort } from "./sort.ts";
import { stripLocal } from "./strip-local.ts";
import { unwrap } from "./unwrap.ts";
import { wrap } from "./wrap.ts";

/** Every command, by its name in plans. */
export const COMMANDS = {
  addChild,
  addSibling,
  duplicate,
  remove,
  rename,
  alias,
  replace,
  ensure,
  addDirective,
  setArgument,
  inline,
  extract,
  wrap,
  unwrap,
  move,
  retype,
  merge,
  dedupe,
  sort,
  fit,
  fill,
  stripLocal,
} as const;

export type CommandName = keyof typeof COMMANDS;

type Parts<Name extends CommandName> =
  (typeof COMMANDS)[Name] extends Command<infer Suits, infer Written, unknown> ? [Suits, Written] : never;

/** The types of node that a command works on. */
export type SuitedBy<Name extends CommandName> = Parts<Name>[0];

/** What a plan gives a command, or `void`. */
export type ArgumentOf<Name extends CommandName> = Parts<Name>[1];
