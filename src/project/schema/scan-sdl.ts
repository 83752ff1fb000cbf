// Reads SDL straight into packed types, which saves the time and the memory of an AST. It accepts only what graphql-js
// does, and gives up on an error or a rare form. graphql-js then reads the text, and reports the error.

import { parse, parseValue, type ConstValueNode, type DefinitionNode } from "graphql";
import type { PackedDirective, PackedMember, PackedType } from "./packed-schema.ts";

export interface ScannedSdl {
  readonly types: { readonly type: PackedType; readonly isExtension: boolean }[];
  /** The definitions of the schema and of directives. */
  readonly others: DefinitionNode[];
}

const BLOCK_STRING = /"""[^"\\]*(?:(?:\\"""|\\|"(?!""))[^"\\]*)*"""/;
const STRING = /"(?!"")(?:\\.|[^"\\\r\n])*"/;
const TOKEN = new RegExp(`${BLOCK_STRING.source}|${STRING.source}|#[^\r\n]*|[-+.\\w]+|[^ \t\r\n,\uFEFF]`, "g");
/** Versions of graphql differ on control characters and lone surrogates. */
const RARE_CHARACTER = /[^\t\n\r -\uD7FF\uE000-\uFFFF]/g;
const NAME = /^[_A-Za-z]\w*$/;

const KINDS = new Map<string, PackedType[1]>([
  ["type", "ObjectTypeDefinition"],
  ["interface", "InterfaceTypeDefinition"],
  ["input", "InputObjectTypeDefinition"],
  ["enum", "EnumTypeDefinition"],
  ["union", "UnionTypeDefinition"],
  ["scalar", "ScalarTypeDefinition"],
]);

/** Throws if graphql-js must read the text. */
export function scanSdl(text: string): ScannedSdl {
  if (!/^(?:[\uD800-\uDBFF][\uDC00-\uDFFF])*$/.test(text.match(RARE_CHARACTER)?.join("") ?? "")) giveUp();
  const scanner = new Scanner((text.match(TOKEN) ?? []).filter((token) => token[0] !== "#"));
  const scanned: ScannedSdl = { types: [], others: [] };
  while (!scanner.isAtEnd) scanner.definition(scanned);
  return scanned;
}

/** Each method reads the production of the specification that it is named after. */
class Scanner {
  readonly #tokens: readonly string[];
  #at = 0;

  constructor(tokens: readonly string[]) {
    this.#tokens = tokens;
  }

  get isAtEnd(): boolean {
    return this.#at >= this.#tokens.length;
  }

  definition({ types, others }: ScannedSdl): void {
    const start = this.#at;
    const description = this.#description();
    const isExtension = description === 0 && this.#takes("extend");
    const keyword = this.#name();
    const kind = KINDS.get(keyword);
    if (!kind) {
      this.#skipOtherDefinition(keyword);
      others.push(...parse(this.#textFrom(start), { noLocation: true }).definitions);
      return;
    }

    const name = this.#name();
    const afterName = this.#at;
    const hasFields = keyword === "type" || keyword === "interface";
    let related = hasFields && this.#takes("implements") ? this.#names("&") : [];
    const directives = this.#directives();
    if (keyword === "union" && this.#takes("=")) related = this.#names("|");
    const hasMembers = keyword !== "union" && keyword !== "scalar" && this.#takes("{");
    const members = hasMembers ? this.#members(hasFields ? "field" : keyword, "}") : [];
    if (isExtension && this.#at === afterName) giveUp();
    types.push({ type: [name, kind, description, directives, related, members], isExtension });
  }

  /** Only finds its end, since graphql-js parses these few. */
  #skipOtherDefinition(keyword: string): void {
    if (keyword === "schema") {
      this.#directives();
      if (this.#takes("{")) while (!this.#takes("}")) this.#next();
    } else if (keyword === "directive" && this.#takes("@")) {
      this.#name();
      if (this.#takes("(")) this.#members("input", ")");
      this.#takes("repeatable");
      this.#expect("on");
      this.#names("|");
    } else giveUp();
  }

  /** `kind` is "field", "input" or "enum". */
  #members(kind: string, end: string): PackedMember[] {
    const members: PackedMember[] = [];
    do {
      const description = this.#description();
      const name = this.#name();
      if (kind === "enum" && (name === "true" || name === "false" || name === "null")) giveUp();
      const args = kind === "field" && this.#takes("(") ? this.#members("input", ")") : 0;
      if (kind !== "enum") this.#expect(":");
      const type = kind === "enum" ? 0 : this.#type();
      const defaultValue = kind === "input" && this.#takes("=") ? this.#value() : 0;
      members.push([name, type, description, this.#directives(), args, defaultValue]);
    } while (!this.#takes(end));
    return members;
  }

  #type(): string {
    const isList = this.#takes("[");
    const type = isList ? `[${this.#type()}]` : this.#name();
    if (isList) this.#expect("]");
    return this.#takes("!") ? `${type}!` : type;
  }

  #directives(): PackedDirective[] | 0 {
    if (this.#tokens[this.#at] !== "@") return 0;
    const directives: PackedDirective[] = [];
    while (this.#takes("@")) {
      const args: [string, ConstValueNode][] = [];
      directives.push([this.#name(), args]);
      if (!this.#takes("(")) continue;
      do {
        const name = this.#name();
        this.#expect(":");
        args.push([name, this.#value()]);
      } while (!this.#takes(")"));
    }
    return directives;
  }

  #value(): ConstValueNode {
    const start = this.#at;
    const first = this.#tokens[start] ?? "";
    if (isString(first))
      return { kind: "StringValue", value: valueOf(this.#next()), block: first.startsWith('"""') } as ConstValueNode;
    let depth = 0;
    do {
      const token = this.#next();
      if (token === "$") giveUp();
      depth += token === "[" || token === "{" ? 1 : token === "]" || token === "}" ? -1 : 0;
    } while (depth > 0);
    return parseValue(this.#textFrom(start), { noLocation: true }) as ConstValueNode;
  }

  #description(): string | 0 {
    return isString(this.#tokens[this.#at] ?? "") ? valueOf(this.#next()) : 0;
  }

  #names(separator: string): string[] {
    this.#takes(separator);
    const names = [this.#name()];
    while (this.#takes(separator)) names.push(this.#name());
    return names;
  }

  #name(): string {
    const token = this.#next();
    return NAME.test(token) ? token : giveUp();
  }

  #next(): string {
    return this.#tokens[this.#at++] ?? giveUp();
  }

  #takes(token: string): boolean {
    if (this.#tokens[this.#at] !== token) return false;
    this.#at++;
    return true;
  }

  #expect(token: string): void {
    if (!this.#takes(token)) giveUp();
  }

  /** A quote that no string took would pair with another once line ends and comments are gone. */
  #textFrom(start: number): string {
    const tokens = this.#tokens.slice(start, this.#at);
    return tokens.includes('"') ? giveUp() : tokens.join(" ");
  }
}

function isString(token: string): boolean {
  return token[0] === '"' && token.length > 1;
}

/** A block string of one line, with its quotes on that line or on lines of their own, is by far the commonest. */
const ONE_LINE = /^"""(?:\r?\n[ \t]*([^ \t\r\n][^\r\n]*)\r?\n[ \t]*|([^ \t\r\n][^\r\n]*))"""$/;

function valueOf(token: string): string {
  if (token.includes("\\")) return (parseValue(token, { noLocation: true }) as { value: string }).value;
  if (!token.startsWith('"""')) return token.slice(1, -1);
  const line = ONE_LINE.exec(token);
  if (line) return line[1] ?? line[2]!;
  const lines = token.slice(3, -3).split(/\r\n?|\n/);
  const indents = lines.map((one) => one.search(/[^ \t]/));
  const common = indents.reduce(
    (least, one, index) => (index > 0 && one >= 0 ? Math.min(least, one) : least),
    Infinity,
  );
  return lines
    .map((one, index) => (index > 0 ? one.slice(common) : one))
    .slice(Math.max(indents.findIndex(isPresent), 0), indents.findLastIndex(isPresent) + 1)
    .join("\n");
}

function isPresent(index: number): boolean {
  return index >= 0;
}

function giveUp(): never {
  throw new Error("This SDL is left to graphql-js.");
}
