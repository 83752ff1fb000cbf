/**
 * The file that a bundler's module id stands for, or nothing if its query gives it another meaning: `?raw`, `?url`, or
 * a block of a component, whose whole text was transformed already.
 */
export function fileOfRequest(id: string): string | undefined {
  if (id.startsWith("\0")) return undefined;
  const [path, query = ""] = id.split(/\?(?![\\/])(.*)/s);
  return /(^|&)(raw|url|inline|worker|sharedworker|vue|svelte|astro)($|[&=])/.test(query) ? undefined : path;
}

export const MODULE_ID = /\.(?:graphql|gql|[cm]?[jt]s|[jt]sx|g[jt]s|vue|svelte|astro)(?:$|\?)/i;
