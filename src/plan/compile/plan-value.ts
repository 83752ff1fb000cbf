import type { Argument } from "../../commands/argument-types.ts";
import { isName } from "../../commands/names.ts";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import type { NodeType } from "../../document/node.ts";
import { Snippet, type SnippetKind } from "../../document/snippet.ts";
import type { Key, PlanOrigin } from "./plan-origin.ts";

export interface ValueContext {
  readonly origin: PlanOrigin | undefined;
  /** Puts the plan's variables into a text. */
  readonly expand: (text: string, given: PlanValue) => string;
  readonly types: readonly NodeType[];
  /** What messages call the value, in place of its key. */
  readonly label?: string;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value in a plan that knows its place there, and can check itself. */
export class PlanValue implements Argument {
  readonly value: unknown;
  readonly keys: readonly Key[];
  readonly context: ValueContext;

  constructor(value: unknown, keys: readonly Key[], context: ValueContext) {
    this.value = value;
    this.keys = keys;
    this.context = context;
  }

  get types(): readonly NodeType[] {
    return this.context.types;
  }

  /** What messages call it. */
  get label(): string {
    return this.context.label ?? this.keys.findLast((key) => typeof key === "string") ?? "a plan";
  }

  at(key: Key, context: ValueContext = this.context): PlanValue {
    const holder = this.value as Record<Key, unknown> | undefined;
    return new PlanValue(holder && Object.hasOwn(holder, key) ? holder[key] : undefined, [...this.keys, key], context);
  }

  position(within?: number | "key"): Position | undefined {
    return this.context.origin?.locate(this.keys, within);
  }

  fail(message: string, remedy: string, within?: number | "key"): never {
    const at = this.position(within);
    const trail = this.keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
    fail("plan", at ? message : `plan${trail}: ${message}`, { at, remedy });
  }

  expected(what: string, remedy = ""): never {
    const { value } = this;
    const found =
      value === undefined
        ? "nothing"
        : Array.isArray(value)
          ? "a list"
          : isMapping(value)
            ? "a mapping"
            : JSON.stringify(value);
    const unquoted = isMapping(value) || (typeof value !== "string" && value !== undefined && !Array.isArray(value));
    this.fail(
      `${this.label} takes ${what}, and has ${found ?? typeof value}.`,
      remedy || (unquoted ? "If this is text, quote it." : `Give it ${what}.`),
    );
  }

  /** Checks that it is a mapping with none but these keys. */
  members<Name extends string>(keys: readonly Name[], main?: Name): Record<Name, PlanValue> {
    if (!isMapping(this.value)) this.expected(`a mapping with ${keys.join(", ")}`, "Check the indentation.");
    for (const [key, value] of Object.entries(this.value)) {
      if (keys.includes(key as Name)) continue;
      if (/^(file|name)$/.test(key) && (value ?? undefined) === undefined)
        this.fail(`{${key}} reads as a mapping.`, `Quote it: "{${key}}".`);
      this.at(key).fail(`Unknown key "${key}" in ${this.label}.`, suggest(key, keys), "key");
    }
    const members = {} as Record<Name, PlanValue>;
    for (const key of keys)
      members[key] = this.at(key, key === main ? { ...this.context, label: this.label } : this.context);
    return members;
  }

  /** The entries of a mapping with any keys. None if it is missing. */
  pairs(): [string, PlanValue][] {
    if (this.value === undefined) return [];
    if (!isMapping(this.value)) this.expected("a mapping", "Write name: value pairs.");
    return Object.keys(this.value).map((key) => [key, this.at(key)]);
  }

  /** The entries of a list. None if it is missing. */
  items(): PlanValue[] {
    if (this.value === undefined) return [];
    if (!Array.isArray(this.value)) this.expected("a list", 'Write [a, b], or a line that starts with "- " for each.');
    return this.value.map((_, index) => this.at(index));
  }

  /** Takes null too, which is what YAML makes of a list whose items are all comments. */
  itemsOrNone(): PlanValue[] {
    return this.value === null ? [] : this.items();
  }

  text(what = "text"): string {
    if (typeof this.value !== "string" || this.value.trim() === "") this.expected(what);
    return this.context.expand(this.value, this);
  }

  name(): string {
    const name = this.text("a name");
    if (!isName(name.replace(/\{(name|file)\}/g, "_"))) {
      this.fail(
        `${this.label} takes a name, and ${JSON.stringify(name)} is none.`,
        "Use letters, digits, _, {name} and {file}.",
      );
    }
    return name;
  }

  count(least: number, most: number): number {
    const count = typeof this.value === "string" ? Number(this.text("a number")) : this.value;
    const what = `a whole number from ${least} to ${most}`;
    if (!Number.isInteger(count) || (count as number) < least || (count as number) > most)
      this.expected(what, `Give it ${what}.`);
    return count as number;
  }

  flag(): boolean {
    return this.choice([true, false]) ?? false;
  }

  choice<Value extends string | boolean>(values: readonly Value[]): Value | undefined {
    if (this.value === undefined || values.includes(this.value as Value)) return this.value as Value | undefined;
    this.expected(values.join(" or "), suggest(String(this.value), values.map(String)));
  }

  snippet(kinds: readonly SnippetKind[]): Snippet {
    const snippet = new Snippet(this.text("GraphQL text"));
    const problems = kinds.map((kind) => snippet.read(kind));
    if (problems.every((problem) => typeof problem === "string")) {
      const wanted = [...new Set(kinds)].join(" or ");
      this.fail(
        `${this.label} takes ${wanted} here. ${problems[0]}`,
        `Write ${wanted} as in an operation, without brackets around them.`,
      );
    }
    return snippet;
  }
}
