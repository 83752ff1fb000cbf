// gqlex's place among the plugins of an esbuild build.

import type { UnpluginOptions } from "unplugin";

export type Build = Parameters<NonNullable<NonNullable<UnpluginOptions["esbuild"]>["setup"]>>[0];
export type LoadCallback = Parameters<Build["onLoad"]>[1];
type Plugin = NonNullable<Build["initialOptions"]["plugins"]>[number];

/** For each build, by its options: what runs in place of a plugin's `setup`. A plugin may serve several builds at once. */
const setUps = new WeakMap<object, (plugin: Plugin, build: Build, own: Plugin["setup"]) => Promise<void>>();
const routed = new WeakSet<Plugin>();

/**
 * Wraps each `onLoad` callback of the plugins after gqlex, which esbuild has not set up yet. `last` is called when they
 * are, with a build whose callbacks come after theirs.
 */
export function wrapLaterPlugins(
  build: Build,
  wrap: (callback: LoadCallback) => LoadCallback,
  last: (build: Build) => void,
): void {
  const { initialOptions } = build;
  const { plugins = [] } = initialOptions;
  // Where another plugin has wrapped gqlex, its place is not known.
  const index = plugins.findIndex(isOwn);
  const later = index < 0 ? [] : plugins.slice(index + 1).filter((one) => !isOwn(one) && route(one));
  if (later.length === 0) return last(build);
  setUps.set(initialOptions, async (plugin, theirs, setup) => {
    await setup({ ...theirs, onLoad: (options, callback) => theirs.onLoad(options, wrap(callback)) });
    if (plugin !== later.at(-1)) return;
    // The same options may start another build.
    setUps.delete(initialOptions);
    last(theirs);
  });
}

const listings = new WeakMap<object, { first: unknown; left: number }>();

/** What the first listing of gqlex in this build gave as `own`. Each listing calls it once. */
export function firstListingIn<T>({ initialOptions }: Build, own: T): T {
  let listing = listings.get(initialOptions);
  if (!listing || listing.left <= 0)
    listings.set(initialOptions, (listing = { first: own, left: initialOptions.plugins?.filter(isOwn).length ?? 1 }));
  listing.left--;
  return listing.first as T;
}

function isOwn({ name }: Plugin): boolean {
  return /^gqlex(:|$)/.test(name);
}

/** Makes a plugin's `setup` go through `setUps`. Returns false if the plugin is frozen. */
function route(plugin: Plugin): boolean {
  if (routed.has(plugin)) return true;
  const { setup } = plugin;
  const through: Plugin["setup"] = (build) => setUps.get(build.initialOptions)?.(plugin, build, setup) ?? setup(build);
  return Reflect.set(plugin, "setup", through) && !!routed.add(plugin);
}
