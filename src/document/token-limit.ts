import { Lexer, parse, Source } from "graphql";
import { MAX_DOCUMENT_TOKENS } from "../diagnostics/limits.ts";

/** Whether the text has too many tokens, and the installed graphql would parse it anyway, as those before 16.6 do. */
export function exceedsUncheckedTokenLimit(text: string): boolean {
  if (text.length <= MAX_DOCUMENT_TOKENS || parserCountsTokens()) return false;
  const lexer = new Lexer(new Source(text));
  try {
    for (let count = 0; lexer.advance().kind !== "<EOF>";) if (++count > MAX_DOCUMENT_TOKENS) return true;
  } catch {
    // The parser reports the syntax error.
  }
  return false;
}

function parserCountsTokens(): boolean {
  try {
    parse("{ a }", { maxTokens: 1 });
    return false;
  } catch {
    return true;
  }
}
