/**
 * Whether a text matches a pattern, given as the parts between its wildcards. Taking each part at its first occurrence is
 * always right, so there is no backtracking.
 */
export function matchesWildcards(parts: readonly string[], text: string): boolean {
  if (parts.length === 1) return parts[0] === text;
  if (!text.startsWith(parts[0]!)) return false;
  let offset = parts[0]!.length;
  for (const part of parts.slice(1, -1)) {
    offset = text.indexOf(part, offset);
    if (offset < 0) return false;
    offset += part.length;
  }
  return text.slice(offset).endsWith(parts.at(-1)!);
}
