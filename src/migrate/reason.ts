// Reads the text of a deprecation. It is prose, so only its plainest forms are trusted.

/** Says when something goes or came, which is no difference in meaning. */
const SCHEDULE =
  /\b(?:removed|removal|added|deprecated|available)\s+(?:on|in|after|since|as of)\s+(?:[a-z]+\s+)?v?\d[\w.:-]*(?:,? \d{4})?(?: UTC)?/gi;

/** The words of a reason that only names a replacement. Any other may be a condition or a conversion. */
const PLAIN_WORDS = new Set(
  `a an and api argument be been being by called consistency deprecated enum favor favour field for future has in input
  instead is it its longer major misspelled misspelt mutation name naming near new next no now of please prefer property
  query release removed renamed replaced soon spelling superseded supported the this to typo update use value version was
  we will with`.split(/\s+/),
);

const NAME = String.raw`[_A-Za-z]\w*(?:\.[_A-Za-z]\w*)*`;
const QUOTED = new RegExp(String.raw`[\`"'‘“](${NAME})(?:\(\))?[\`"'’”]`, "g");
const AFTER_CUE = new RegExp(
  String.raw`\b(?:use|prefer|renamed(?: to)?|(?:replaced|superseded) (?:by|with)|in favou?r of)\s+(?:the\s+)?(?:new\s+)?(?:(?:field|argument|query|mutation|value)\s+(?!instead\b|[\`"'‘“]))?(${NAME})`,
  "gi",
);

export interface ReadReason {
  /** The names and dotted paths that it gives, other than the member's own. Those of its siblings have no type before them. */
  readonly names: readonly string[];
  /** Its words that are neither these names nor part of a plain "use that instead". */
  readonly otherWords: readonly string[];
}

/** `isSibling` tells a name from a word that follows "use" by chance. */
export function readReason(
  reason: string,
  { owner, name }: { owner: string; name: string },
  isSibling: (name: string) => boolean,
): ReadReason {
  const text = withoutSchedule(reason);
  const local = (one: string): string => (one.startsWith(`${owner}.`) ? one.slice(owner.length + 1) : one);
  const quoted = [...text.matchAll(QUOTED)].map(([, one]) => local(one!));
  const bare = [...text.matchAll(AFTER_CUE)]
    .map(([, one]) => local(one!))
    .filter((one) => isSibling(one) || one.includes("."))
    // In "use the field `x`", "field" is a word even if a sibling has that name.
    .filter((one) => !PLAIN_WORDS.has(one) || quoted.every((other) => other === name));
  const names = [...new Set([...quoted, ...bare])].filter((one) => one !== name && one !== owner);
  const known = new Set([owner, name, ...names.flatMap((one) => one.split("."))]);
  // A sign or a digit may be part of a formula.
  const words = text.match(/[\p{L}\p{N}_]+|[!*/+=<>%^~-](?=\s*[`\w])/gu) ?? [];
  return { names, otherWords: words.filter((word) => !known.has(word) && !PLAIN_WORDS.has(word.toLowerCase())) };
}

export function withoutSchedule(text: string): string {
  return text.replace(SCHEDULE, " ");
}
