/** What gqlex uses of the loader context that webpack, Rspack and Turbopack share. */
export interface LoaderContext {
  readonly resource: string;
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext?: string;
  readonly sourceMap?: boolean;
  /** Turbopack has none. thread-loader's stand-in for one has only `outputOptions`. */
  readonly _compilation?: { readonly outputOptions?: object; readonly compiler?: object };
  readonly _module?: { readonly type?: string };
  async(): (error: unknown, code?: string, map?: unknown, meta?: unknown) => void;
  getOptions(): object;
  getResolve?(options: object): (folder: string, specifier: string) => Promise<string | false | undefined>;
  cacheable(flag: boolean): void;
  addDependency(path: string): void;
  addMissingDependency?(path: string): void;
  addContextDependency(path: string): void;
  emitWarning(warning: Error): void;
}
