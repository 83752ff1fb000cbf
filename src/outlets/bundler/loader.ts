import { dirname } from "node:path";
import { collect } from "../../diagnostics/diagnostic.ts";
import { transformInLoader, type LoaderContext } from "./loader-context.ts";
import type { Options } from "./options.ts";
import { Session, type Transformed } from "./session.ts";

export type { Options };

interface Shared {
  readonly session: Session;
  /** When all files were last checked for changes: webpack's compilation object, or a time under Turbopack. */
  lastRefresh: object | number;
  watched?: { generation: number; files: string[] };
}

/** Turbopack does not say when a build starts, so a pause between two modules is taken for that. */
const PAUSE_MS = 50;

const shared = new Map<string, Shared>();

/** The plain loader, for Turbopack and for webpack without the plugin. */
export default function loader(this: LoaderContext, code: string, map?: unknown): void {
  const done = this.async();
  const options = this.getOptions() as Options;
  const root = this.rootContext ?? process.cwd();
  const key = JSON.stringify([root, options], (_, value: unknown) =>
    typeof value === "function" ? String(value) : value,
  );
  let state = shared.get(key);
  if (!state) shared.set(key, (state = { session: new Session(options, root), lastRefresh: 0 }));
  const { session, lastRefresh } = state;
  const isWanted = collect([], () => session.wants(this.resourcePath, code));
  if (isWanted && (this._compilation ? lastRefresh !== this._compilation : Date.now() - Number(lastRefresh) > PAUSE_MS))
    session.refresh();

  const finish = (error: unknown, result?: Transformed): void => {
    if (isWanted) {
      state.lastRefresh = this._compilation ?? Date.now();
      if (state.watched?.generation !== session.generation)
        state.watched = { generation: session.generation, files: session.project.watched.files };
      for (const path of state.watched.files) this.addDependency(path);
      // A new document is most likely to appear beside the others. The root also holds the bundler's own output.
      for (const folder of new Set(state.watched.files.map((path) => dirname(path)))) {
        if (folder.length > root.length && folder.startsWith(root) && !folder.includes("node_modules"))
          this.addContextDependency(folder);
      }
    }
    done(error, result?.code ?? code, result?.map() ?? map);
  };
  transformInLoader(session, this, code).then((result) => finish(null, result), finish);
}
