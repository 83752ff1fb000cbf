import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fail } from "../../diagnostics/diagnostic.ts";

/** Each of these packages depends on the next. Without hoisting, each can be resolved only from the one before it. */
const CHAIN = ["cli", "client-preset", "typescript-operations", "visitor-plugin-common"] as const;

/** One of Code Generator's packages: the project's own, or else the one that its CLI brings. */
export async function loadPeer<Module>(name: (typeof CHAIN)[number]): Promise<Module> {
  const specifier = `@graphql-codegen/${name}`;
  const manifest = findManifest(name);
  if (!manifest)
    fail("setup", `gqlex needs ${specifier} here.`, { remedy: `Install it: npm install --save-dev ${specifier}` });
  const require = createRequire(manifest);
  // The CLI loads its plugins as CommonJS where they have that, and one copy is enough.
  const module = (await import(pathToFileURL(require.resolve(specifier)).href)) as { default?: Module };
  return { ...module.default, ...module } as Module;
}

function findManifest(name: (typeof CHAIN)[number]): string | undefined {
  const index = CHAIN.indexOf(name);
  const above = index > 0 ? findManifest(CHAIN[index - 1]!) : undefined;
  const project = join(process.cwd(), "_");
  for (const from of name === "visitor-plugin-common" ? [above, project] : [project, import.meta.url, above]) {
    try {
      if (from) return createRequire(from).resolve(`@graphql-codegen/${name}/package.json`);
    } catch {
      continue;
    }
  }
  return undefined;
}
