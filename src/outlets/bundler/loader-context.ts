/** What gqlex uses of a compilation of webpack or Rspack. thread-loader's stand-in for one has only `outputOptions`. */
export interface LoaderCompilation {
  readonly outputOptions?: object;
  readonly compiler?: LoaderCompiler;
  readonly modules: Iterable<LoadedModule>;
  readonly moduleGraph: {
    getIncomingConnections(module: LoadedModule): Iterable<{ dependency?: { category?: string } | null }>;
  };
  rebuildModule(module: LoadedModule, done: (error?: Error | null) => void): void;
}

export interface LoaderCompiler {
  readonly hooks: {
    readonly finishMake: {
      tapPromise(
        options: { name: string; stage: number },
        run: (compilation: LoaderCompilation) => Promise<void>,
      ): void;
    };
  };
}

export interface LoadedModule {
  readonly type?: string;
  readonly resource?: string;
}

/** What gqlex uses of the loader context that webpack, Rspack and Turbopack share. */
export interface LoaderContext {
  readonly resource: string;
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext?: string;
  readonly sourceMap?: boolean;
  readonly _compilation?: LoaderCompilation;
  readonly _module?: LoadedModule;
  async(): (error: unknown, code?: string, map?: unknown, meta?: unknown) => void;
  getOptions(): object;
  getResolve?(options: object): (folder: string, specifier: string) => Promise<string | false | undefined>;
  cacheable(flag: boolean): void;
  addDependency(path: string): void;
  addMissingDependency?(path: string): void;
  addContextDependency(path: string): void;
  emitWarning(warning: Error): void;
}
