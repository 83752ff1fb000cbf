// Reads the text of a deprecation. It is prose, so only its plainest forms are trusted.

/** Say that the old member goes, or when, which is no difference in meaning. */
const PLAIN_PHRASES =
  /\b(?:removed|removal|deprecated)\s+(?:on|in|by|after|as of)\s+(?:[a-z]+\s+)?v?\d[\w.:-]*(?:,? \d{4})?(?: UTC)?|\bsince (?:version )?v?\d[\w.-]*|\bno longer (?:supported|in use|used)\b|\breplaced with\b|\bremoved in (?:a|the)?\s*(?:near |next )?(?:future|major)? ?(?:API )?(?:version|release|update)?/gi;

/** The other words of a reason that only names a replacement. Any further one may be a condition or a conversion. */
const PLAIN_WORDS = new Set(
  `a an and argument be been being by consistency deprecated enum favor favour field for from has in input instead is
  it its misspelled misspelt moved mutation name naming new now of please prefer query removed renamed replaced should soon
  spelling superseded switch the this to typo use value was will you`.split(/\s+/),
);

const NAME = String.raw`[_A-Za-z]\w*(?:\.[_A-Za-z]\w*)*`;
const OPEN = "[`\"'‘“]";
const QUOTED = new RegExp(String.raw`${OPEN}(${NAME})(?:\(\))?[\`"'’”]`, "g");
const CUE = String.raw`use|prefer|renamed(?: from \S+)?(?: to)?|(?:moved|switch) to|(?:replaced|superseded) (?:by|with)|in favou?r of`;
const KIND = String.raw`(?:field|argument|query|mutation|value)\s+(?!instead\b)`;
const AFTER_CUE = new RegExp(String.raw`\b(?:${CUE})\s+(?:the\s+)?(?:new\s+)?(?:${KIND})?${OPEN}?(${NAME})`, "gi");

export interface ReadReason {
  /** The names and dotted paths that it gives, other than the member's own. Those of its siblings have no type before them. */
  readonly names: readonly string[];
  /** It tells the reader to use these names, and says nothing else that could matter. */
  readonly isPlain: boolean;
}

/** `isSibling` tells a name from a word that follows "use" by chance. */
export function readReason(
  reason: string,
  { owner, name }: { owner: string; name: string },
  isSibling: (name: string) => boolean,
): ReadReason {
  const namesBy = (pattern: RegExp): string[] =>
    [...reason.matchAll(pattern)].map(([, one]) =>
      one!.startsWith(`${owner}.`) ? one!.slice(owner.length + 1) : one!,
    );
  const advised = namesBy(AFTER_CUE).filter((one) => isSibling(one) || one.includes("."));
  const names = [...new Set([...namesBy(QUOTED), ...advised])].filter((one) => one !== name && one !== owner);
  const known = new Set([owner, name, ...names.flatMap((one) => one.split("."))]);
  // A sign may be part of a formula. A dash between words is not.
  const words =
    reason.replace(PLAIN_PHRASES, " ").match(/[\p{L}\p{N}_]+|[!*/+=<>%^~](?=\s*[`\w])|-(?=[`\w])|\[\d*\]/gu) ?? [];
  const saysNoMore = words.every((word) => known.has(word) || PLAIN_WORDS.has(word.toLowerCase()));
  // As in "Use `total` - `tax`", where `tax` is the deprecated one.
  const isCombined = names.some((one) =>
    new RegExp(String.raw`\b${one}\b(?:[^\w.,;:(]|\band\b)+${name}\b(?!\W* (?:is|will|was|has)\b)`).test(reason),
  );
  return { names, isPlain: saysNoMore && !isCombined && names.every((one) => advised.includes(one)) };
}
