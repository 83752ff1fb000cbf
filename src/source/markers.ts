/** What marks a text as GraphQL in a project's scripts, beside the tags and comments that always do. */
export interface Markers {
  /** Names of tags and functions. */
  readonly tags: readonly string[];
  /** Imports that are tags under any local name. Without an `identifier`, the module's default export. */
  readonly modules: readonly { readonly name: string; readonly identifier?: string | undefined }[];
  /** The texts of comments that mark the literal after them, in lower case. */
  readonly comments: readonly string[];
  /** The names of Vue's custom blocks that hold GraphQL. */
  readonly vueBlocks: readonly string[];
  /** A string without any marker is a document too, if it parses as operations and fragments. */
  readonly untagged: boolean;
}

export const NO_MARKERS: Markers = { tags: [], modules: [], comments: [], vueBlocks: [], untagged: false };

/** The modules whose tag parses its text when the script runs. */
export const PARSING_TAGS = /^(graphql-tag|@apollo\/client|apollo-(angular|boost)|urql|@urql\/)/;

const TAGS = ["gql", "graphql"];

/** Whether a name is that of a tag, as it is written or as it is imported. */
export function isTagName(name: string, { tags }: Markers): boolean {
  return TAGS.includes(name) || tags.includes(name);
}

/** Whether this export of a module is a tag. With no members, it is what `require` gives. */
export function isTagExport(specifier: string, members: readonly string[], { modules }: Markers): boolean {
  const exported = members.at(-1) ?? "default";
  if (specifier.startsWith("graphql-tag") && exported === "default") return true;
  return modules.some(
    ({ name, identifier = "default" }) => isSame(name, specifier) && (isSame(identifier, exported) || !members[0]),
  );
}

/** `text` is a comment without its delimiters. */
export function isMarkerComment(text: string, { comments }: Markers): boolean {
  const content = text.trim().toLowerCase();
  return content === "graphql" || comments.includes(content);
}

/** Of a tag that is a member, only the last name. */
export function tagNamesOf({ tags }: Markers): string[] {
  return [...TAGS, ...tags.map((tag) => tag.slice(tag.lastIndexOf(".") + 1))];
}

const signs = new WeakMap<Markers, RegExp>();

/** Matches a script in which one of the markers may be used. */
export function signOf(markers: Markers): RegExp {
  let sign = signs.get(markers);
  if (!sign) {
    const { tags, modules, comments, vueBlocks } = markers;
    const forms = [
      String.raw`(?<!\w)${anyOf(tagNamesOf(markers))}(?:\s*[\x60(<:]|\s+as\s|\s*/\*)`,
      String.raw`/[*/]\s*${anyOf(["graphql", ...comments])}[ \t]*(?:\s*\*/|[\r\n]\s*\(?\x60)`,
      "graphql-tag|#graphql",
      tags.length > 0 && String.raw`(?<!\w)${anyOf(tags)}(?!\w)`,
      modules.length > 0 && anyOf(modules.map(({ name, identifier }) => identifier ?? name)),
      vueBlocks.length > 0 && String.raw`<${anyOf(vueBlocks)}[\s>]`,
    ];
    signs.set(markers, (sign = new RegExp(forms.filter(Boolean).join("|"), "i")));
  }
  return sign;
}

/** Matches a tag or a call before a template that begins as an operation or a fragment. */
export function templateStartOf({ tags }: Markers): RegExp {
  const start = String.raw`\(?\s*\x60\s*(?:\{|query|mutation|subscription|fragment)`;
  return new RegExp(String.raw`(?<![\w$])${anyOf([...TAGS, ...tags])}${start}`, "g");
}

export function anyOf(texts: readonly string[]): string {
  return `(?:${texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
}

function isSame(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
