const STRING = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
/** A slash starts a regular expression where an operand is due. */
const REGEXP = /\/(?<=(?:^|[=(,:;!&|?[{]|=>|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//;
const TEMPLATE_TAG = /<template(?:\s[^>]*)?>[^]*?<\/template>/;
const IN_CODE = [STRING, COMMENT, REGEXP, TEMPLATE_TAG, /[`{}]/].map(({ source }) => source).join("|");
const IN_LITERAL = /\\[^]|\$\{|`/;

/**
 * Turns a .gjs or .gts file into a plain script with the same offsets. Each `<template>` becomes a `0`, which is valid
 * wherever one may stand: as an expression, a statement and a class member.
 */
export function maskGlimmerTemplates(text: string): string {
  const patterns = { code: new RegExp(IN_CODE, "g"), literal: new RegExp(IN_LITERAL, "g") };
  const open: string[] = [];
  let masked = "";
  for (let offset = 0; ;) {
    const pattern = open.at(-1) === "`" ? patterns.literal : patterns.code;
    pattern.lastIndex = offset;
    const found = pattern.exec(text);
    if (!found) return masked + text.slice(masked.length);
    const [token] = found;
    offset = pattern.lastIndex;
    if (token === "}" || (token === "`" && open.at(-1) === "`")) open.pop();
    else if (["`", "{", "${"].includes(token)) open.push(token);
    else if (token.startsWith("<")) masked += text.slice(masked.length, found.index) + "0".padStart(token.length);
  }
}
