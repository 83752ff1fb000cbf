import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import { isOnDisk } from "../../project/files/file-system.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import { fileOfRequest } from "./module-id.ts";
import type { Options } from "./options.ts";
import { sharedHooks } from "./rollup-hooks.ts";
import { Session } from "./session.ts";

type Hooks = NonNullable<UnpluginOptions["vite"]>;

/** In the dev server, a change updates exactly the modules whose output it changes. */
export function viteHooks(options: Options): Hooks {
  let session: Session | undefined;
  let isServing = false;
  let watch: (() => void) | undefined;
  const sessionOf = (): Session => (session ??= new Session(options, process.cwd()));
  /** Each module's last input and output. A failure is stored as a new Symbol, so it always counts as changed. */
  const served = new Map<string, { code: string; output: string | undefined | symbol }>();
  let update: { generation: number; stale: Promise<string[]>; notified: Set<object> } | undefined;

  async function findStale(file: string, resolveImport: Parameters<Session["transform"]>[2]): Promise<string[]> {
    const stale: string[] = [];
    for (const [id, module] of served) {
      const path = fileOfRequest(id)!;
      if (!isOnDisk(path)) served.delete(id);
      if (path === file || !served.has(id)) continue;
      // Another file may have changed too, and its event is yet to come.
      const code = GRAPHQL_FILE.test(path) ? readFileSync(path, "utf8") : module.code;
      const output = await sessionOf()
        .transform(code, path, resolveImport)
        .then(
          (result) => result?.code,
          () => Symbol("failed"),
        );
      if (output !== module.output) stale.push(id);
      module.output = output;
    }
    return stale;
  }

  const shared = sharedHooks(sessionOf, {
    isServing: () => isServing,
    onTransform(id, code, result) {
      if (!isServing) return;
      const output = result === "failed" ? Symbol("failed") : result?.code;
      // If this environment transforms the module before the change event, keep the earlier output: other environments
      // still have it, and must see it as stale.
      const earlier = served.get(id);
      const isAhead = earlier?.code === code && earlier.output !== output && typeof earlier.output !== "symbol";
      if (!isAhead || result === "failed") served.set(id, { code, output });
      watch?.();
    },
  });

  return {
    ...(shared as Hooks),
    configResolved({ root, command, build }) {
      isServing = command === "serve";
      session = new Session(options, root, [resolve(root, build.outDir)]);
    },
    configureServer({ watcher }) {
      const watched = new Set<string>();
      let watchedAt = -1;
      watch = () => {
        if (watchedAt === sessionOf().generation) return;
        watchedAt = sessionOf().generation;
        const { files, folders } = sessionOf().project.watched;
        for (const path of [...files, ...folders]) if (!watched.has(path) && watched.add(path)) watcher.add(path);
      };
    },
    watchChange(id) {
      sessionOf().refresh([id]);
    },
    async hotUpdate({ file, modules, timestamp }) {
      const { environment } = this;
      sessionOf().refresh([file]);
      const { generation } = sessionOf();
      const resolveImport = async (specifier: string, importer: string): Promise<string | undefined> =>
        (await environment.pluginContainer.resolveId(specifier, importer))?.id;
      // Vite calls this hook once for each environment, and all need the same list of stale modules.
      if (update?.generation !== generation)
        update = { generation, stale: findStale(file, resolveImport), notified: new Set() };
      if (update.notified.has(environment)) return undefined;
      update.notified.add(environment);
      const stale = (await update.stale).flatMap((id) => environment.moduleGraph.getModuleById(id) ?? []);
      for (const module of stale) environment.moduleGraph.invalidateModule(module, new Set(), timestamp, true);
      watch?.();
      return stale.length > 0 ? [...new Set([...modules, ...stale])] : undefined;
    },
  };
}
