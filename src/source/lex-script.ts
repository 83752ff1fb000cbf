// Splits JS, TS and JSX into tokens and list items without building anything, so it takes any size and any syntax error.
// Without a grammar it must guess where a regular expression or JSX begins. `isBalanced` tells whether that worked out.

export interface Listener {
  /** A comment, a string, a regular expression, or the text of a template or of JSX. */
  readonly onText?: (start: number, end: number, kind: "comment" | "string" | "other") => void;
  /**
   * A range that the script parses without, once `filler` stands in its place: a statement, a member, an item between
   * two commas, a child of JSX or a comment. Ranges come in the order of their ends. Returns whether it is left out.
   */
  readonly onItem?: (start: number, end: number, filler: string) => boolean;
}

export interface Lexed {
  /** Comments count too, and so does a line end that stands for a semicolon. */
  readonly tokens: number;
  /** All brackets, templates, comments and elements are closed. */
  readonly isBalanced: boolean;
}

/** What lies between a pair of brackets, backticks or tags. */
interface Group {
  /** "head" is the parentheses after `if` or `for`, and "code" the braces of an interpolation or within JSX. */
  readonly kind: "braces" | "block" | "bindings" | "(" | "head" | "[" | "code" | "template" | "tag" | "children";
  /** Where the current statement or child began, and the current item after a comma. -1 if it cannot be left out. */
  statement: number;
  item: number;
  /** What must end the statement before this one, if this one is left out. */
  filler: string;
  /** Each `<` that may have opened type arguments, within which a comma ends no item. */
  angles: number;
  /** Each `do` that has not had its `while`. */
  loops: number;
}

/** Far more than a parser's stack takes. */
const MAX_OPEN_GROUPS = 100_000;

/** What stands for the last token after these groups. Neither ends an operand that `/` or `<` could follow. */
const END_OF_BLOCK = "{}";
const END_OF_HEAD = "()";

const SPACE = /\s+/y;
/** The characters of names and numbers. Beyond ASCII, these are all but the spaces. */
export const WORDS = /[\w$\u00a1-\u167f\u1681-\u1fff\u2070-\u2fff\u3001-\ufefe\uff00-\uffff]+/g;
const WORD = new RegExp(`#?${WORDS.source}`, "y");
const REST_OF_LINE = /.*/y;
const REGEXP = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n]){1,100000}\/\w*/y;
const SINGLE_SIGNS = ",;(){}[]:";
const OPERATOR = /=>|\+\+|--|\.\.\.|<<|[<>!]=|[^]/y;
const JSX_START = /<(?:>|(?!const\s)[A-Za-z_$][\w$.:-]*(?![\w$.:-])(?!\s*(?:[,=]|extends\s)))/y;
const GENERIC_FUNCTION = /<([A-Za-z]\w*)(?:>\s*\(|:\s)/y;
const JSX_TEXT = /[^<{]*/y;
const JSX_TYPE_ARGUMENTS = /<(?:=>|[^<>]|<(?:=>|[^<>]|<[^<>]*>){0,1000}>){0,1000}>/y;

const wordsOf = (text: string): Set<string> => new Set(text.split(" "));
const BEFORE_OPERAND = wordsOf("return typeof instanceof in new delete void throw case do else yield await default");
const ENDS_NO_STATEMENT = wordsOf(
  "const let var function class import export from as satisfies extends implements async static get set type interface " +
    "enum declare abstract namespace readonly public private protected keyof is of",
);
const STARTS_NO_STATEMENT = wordsOf("else catch finally extends implements as satisfies in instanceof of from");
const BEFORE_HEAD = wordsOf("if for while with");
const BEFORE_BINDINGS = wordsOf("import const let var");

export function lexScript(code: string, mayHaveJsx: boolean, listener: Listener = {}): Lexed {
  return new Lexer(code, mayHaveJsx, listener).run();
}

/** The offset of the quote that closes the string at `start`, or of the end of its line. */
export function endOfString(code: string, start: number): number {
  const quote = code[start];
  for (let at = start + 1; at < code.length; at++) {
    const char = code[at];
    if (char === "\\") at += code.startsWith("\r\n", at + 1) ? 2 : 1;
    else if (char === quote || (quote !== "`" && (char === "\n" || char === "\r"))) return at;
  }
  return code.length;
}

class Lexer {
  readonly #code: string;
  readonly #mayHaveJsx: boolean;
  readonly #listener: Listener;
  readonly #outer: Group[] = [];
  readonly #hasClosingTag = new Map<string, boolean>();
  #group = groupOf("block", 0);
  #at = 0;
  #tokens = 0;
  #isBalanced = true;
  /** The last token of code if it is a word or a sign, and "" for a literal or a member. */
  #last = ";";
  #isAfterOperand = false;
  #isOnNewLine = false;
  #isInImport = false;

  constructor(code: string, mayHaveJsx: boolean, listener: Listener) {
    this.#code = code;
    this.#mayHaveJsx = mayHaveJsx;
    this.#listener = listener;
  }

  run(): Lexed {
    if (this.#code.startsWith("#!")) this.#pass(REST_OF_LINE);
    while (this.#at < this.#code.length && this.#outer.length < MAX_OPEN_GROUPS) {
      const { kind } = this.#group;
      if (kind === "template") this.#inTemplate();
      else if (kind === "children") this.#inChildren();
      else if (this.#passSpaceOrComment()) continue;
      else if (kind === "tag") this.#inTag();
      else this.#inCode();
      this.#tokens++;
    }
    if (this.#outer.length === 0) this.#endStatement(this.#code.length);
    return { tokens: this.#tokens, isBalanced: this.#isBalanced && this.#outer.length === 0 };
  }

  #passSpaceOrComment(): boolean {
    const code = this.#code;
    const start = this.#at;
    const char = code[start]!;
    if (char <= " " || char > "~") {
      if (!this.#pass(SPACE)) return false;
      this.#isOnNewLine ||= code.slice(start, this.#at).includes("\n");
      return true;
    }
    if (char !== "/" || (code[start + 1] !== "/" && code[start + 1] !== "*")) return false;
    if (code[start + 1] === "/") this.#pass(REST_OF_LINE);
    else if (!this.#passUntil("*/", start + 2)) return true;
    const hasLines = code.slice(start, this.#at).includes("\n");
    this.#isOnNewLine ||= hasLines;
    this.#tokens++;
    this.#listener.onText?.(start, this.#at, "comment");
    this.#listener.onItem?.(start, this.#at, hasLines ? "\n" : "");
    return true;
  }

  #inCode(): void {
    const code = this.#code;
    const start = this.#at;
    const char = code[start]!;
    const isSingle = SINGLE_SIGNS.includes(char);
    const isWord = !isSingle && this.#pass(WORD);
    if (isSingle) this.#at++;
    else if (!isWord) this.#pass(OPERATOR);
    const token = isSingle ? char : code.slice(start, this.#at);
    const isFirst = this.#beginsStatement(token, isWord || char === '"' || char === "'");
    if (isFirst) this.#beginStatement(start, token);
    const isAfterOperand = this.#isAfterOperand && this.#last !== END_OF_BLOCK;
    const last = this.#last;
    const isPostfix = isAfterOperand && !this.#isOnNewLine && (token === "++" || token === "--" || token === "!");
    this.#isOnNewLine = false;
    this.#last = isWord && last === "." ? "" : token;
    this.#isAfterOperand = isPostfix || (isWord && !BEFORE_OPERAND.has(this.#last));

    const group = this.#group;
    if (isWord) {
      if (this.#last === "do") group.loops++;
      else if (this.#last === "while" && group.loops > 0) group.loops--;
      // A switch needs its first label.
      else if (last === "{" && (token === "case" || token === "default")) group.statement = -1;
    } else if (char === '"' || char === "'") this.#string(start);
    else if (char === "`") this.#open("template");
    else if (char === "(") this.#open(BEFORE_HEAD.has(last) ? "head" : "(");
    else if (char === "[") this.#open("[");
    else if (char === "{") {
      const isBindings = BEFORE_BINDINGS.has(last) || this.#isInImport;
      this.#open(isBindings ? "bindings" : isFirst || last === END_OF_HEAD || last === "{" ? "block" : "braces");
    } else if (char === ")" || char === "]" || char === "}") this.#closeBracket(char, start);
    else if (char === ",") this.#comma();
    else if (char === ";" || token === "...") group.item = -1;
    else if (char === "/" && !isAfterOperand) this.#regExp(start);
    else if (token === "<" && !isAfterOperand && this.#isJsx(start)) this.#open("tag");
    else if (token === "<" && !(isAfterOperand && code[start - 1] === " ")) group.angles++;
    else if (token === ">" && group.angles > 0) group.angles--;
  }

  #beginsStatement(token: string, isWordOrString: boolean): boolean {
    const { kind, loops } = this.#group;
    const last = this.#last;
    if ((kind !== "block" && kind !== "braces") || token === "}") return false;
    if (STARTS_NO_STATEMENT.has(token) || (token === "while" && loops > 0)) return false;
    if (last === ";") return true;
    if (!isWordOrString) return last === END_OF_BLOCK && (token === "{" || token === "!");
    if (last === END_OF_BLOCK || last === "}") return true;
    return this.#isOnNewLine && this.#isAfterOperand && !ENDS_NO_STATEMENT.has(last);
  }

  #beginStatement(start: number, token: string): void {
    const isLeftOut = this.#endStatement(start);
    const group = this.#group;
    group.filler = isLeftOut || this.#last === ";" ? "" : ";";
    group.statement = start;
    group.item = -1;
    group.angles = 0;
    if (this.#isOnNewLine && this.#isAfterOperand) this.#tokens++;
    this.#isInImport = token === "import";
  }

  #endStatement(end: number): boolean {
    const { statement, filler } = this.#group;
    return statement >= 0 && statement < end && !!this.#listener.onItem?.(statement, end, filler);
  }

  /** An item with a spread stays, since that may override the members before it. */
  #comma(): void {
    const group = this.#group;
    if (group.angles > 0) return;
    if (group.item >= 0 && group.kind !== "bindings") this.#listener.onItem?.(group.item, this.#at, "");
    group.item = this.#at;
  }

  #string(start: number): void {
    const end = endOfString(this.#code, start);
    if (this.#code[end] === this.#code[start]) this.#literal(start, end + 1, "string");
    else this.#isBalanced = false;
    this.#isInImport = false;
  }

  #regExp(start: number): void {
    REGEXP.lastIndex = start;
    if (REGEXP.test(this.#code)) this.#literal(start, REGEXP.lastIndex, "other");
  }

  #literal(start: number, end: number, kind: "string" | "other"): void {
    this.#listener.onText?.(start, end, kind);
    this.#at = end;
    this.#last = "";
    this.#isAfterOperand = true;
  }

  #inTemplate(): void {
    const code = this.#code;
    const start = this.#at;
    let end = start;
    while (end < code.length && code[end] !== "`" && !(code[end] === "$" && code[end + 1] === "{"))
      end += code[end] === "\\" ? 2 : 1;
    this.#listener.onText?.(start, end, "other");
    this.#at = end + (code[end] === "$" ? 2 : 1);
    this.#tokens++;
    if (code[end] === "$") this.#open("code");
    else if (code[end] === "`") this.#close("");
  }

  /** `<T>(` begins a generic function, unless the script closes such an element. */
  #isJsx(start: number): boolean {
    JSX_START.lastIndex = GENERIC_FUNCTION.lastIndex = start;
    if (!this.#mayHaveJsx || !JSX_START.test(this.#code)) return false;
    const name = GENERIC_FUNCTION.exec(this.#code)?.[1];
    if (name && !this.#hasClosingTag.has(name)) this.#hasClosingTag.set(name, this.#code.includes(`</${name}>`));
    return !name || this.#hasClosingTag.get(name)!;
  }

  #inTag(): void {
    const code = this.#code;
    const start = this.#at;
    if (this.#pass(WORD) || this.#pass(JSX_TYPE_ARGUMENTS)) return;
    const char = code[this.#at++];
    if (char === "{") this.#open("code");
    else if (char === ">") this.#group = groupOf("children", this.#at);
    else if (char === "/" && this.#passUntil(">", start)) this.#close("");
    else if ((char === '"' || char === "'") && this.#passUntil(char, start + 1))
      this.#listener.onText?.(start, this.#at, "other");
  }

  #inChildren(): void {
    const code = this.#code;
    const start = this.#at;
    this.#pass(JSX_TEXT);
    if (this.#at > start) {
      this.#listener.onText?.(start, this.#at, "other");
      this.#tokens++;
    }
    this.#endStatement(this.#at);
    this.#group.statement = this.#at;
    const char = code[this.#at++];
    if (char === "{") this.#open("code");
    else if (code[this.#at] !== "/") this.#open("tag");
    else if (this.#passUntil(">", this.#at)) {
      this.#tokens += 3;
      this.#close("");
    }
  }

  #open(kind: Group["kind"]): void {
    const hasStatements = kind === "block" || kind === "braces";
    this.#outer.push(this.#group);
    this.#group = groupOf(kind, hasStatements ? this.#at : -1);
    this.#isAfterOperand = false;
  }

  #closeBracket(char: string, start: number): void {
    const { kind } = this.#group;
    const expected = kind === "(" || kind === "head" ? ")" : kind === "[" ? "]" : "}";
    if (char !== expected || this.#outer.length === 0) return void (this.#isBalanced = false);
    this.#endStatement(start);
    this.#close(kind === "block" ? END_OF_BLOCK : kind === "head" ? END_OF_HEAD : char);
  }

  #close(last: string): void {
    this.#group = this.#outer.pop()!;
    this.#last = last;
    this.#isAfterOperand = last !== END_OF_HEAD;
    this.#isOnNewLine = false;
  }

  #pass(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#code)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  #passUntil(closing: string, from: number): boolean {
    const found = this.#code.indexOf(closing, from);
    this.#at = found < 0 ? this.#code.length : found + closing.length;
    this.#isBalanced &&= found >= 0;
    return found >= 0;
  }
}

function groupOf(kind: Group["kind"], statement: number): Group {
  return { kind, statement, item: -1, filler: "", angles: 0, loops: 0 };
}
