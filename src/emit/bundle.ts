/** What a build has made, as every bundler can give it. */
export interface Bundle {
  /** The code of each script that the build writes. */
  readonly chunks: readonly string[];
  readonly modules: readonly BundledModule[];
  /** A folder whose files the build copies as they are. */
  readonly copiedFolder?: string | undefined;
}

export interface BundledModule {
  /** The bundler's name for it. */
  readonly id: string;
  /** The id without its query. Unlike `path`, it takes no look at the disk. */
  readonly file: string;
  /** The real path of its file, if it has one. */
  readonly path: string | undefined;
  /** It is imported for its text or its URL, as with `?raw`. */
  readonly isRaw: boolean;
  /** Its code after all plugins. */
  readonly code: () => string;
}
