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
