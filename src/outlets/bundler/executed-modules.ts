import type { Compilation } from "./webpack-types.ts";

type Callback = (error?: unknown, exports?: unknown) => void;

interface ImportingContext {
  importModule?: (request: string, options?: object, callback?: Callback) => Promise<unknown> | void;
  getDependencies(): string[];
  cacheable(flag: boolean): void;
}

/**
 * Another loader may run a module during the build, with `importModule`, and put what that gives into its own output.
 * This keeps such an output out of the cache if it ran a file that `hasGraphql`. Returns whether any such call is under way.
 */
export function followExecutions(compilation: Compilation, hasGraphql: (path: string) => boolean): () => boolean {
  let running = 0;
  const { loader } = compilation.compiler.webpack.NormalModule.getCompilationHooks(compilation);
  // After the plugin that gives a context its `importModule`.
  loader.tap({ name: "gqlex", stage: 1 }, (given) => {
    const context = given as unknown as ImportingContext;
    const { importModule } = context;
    if (!importModule) return;
    const end = (): void => {
      running--;
      if (context.getDependencies().some(hasGraphql)) context.cacheable(false);
    };
    context.importModule = (request, options, callback) => {
      running++;
      if (!callback) return Promise.resolve(importModule.call(context, request, options)).finally(end);
      return importModule.call(context, request, options, (error, exports) => {
        end();
        callback(error, exports);
      });
    };
  });
  return () => running > 0;
}
