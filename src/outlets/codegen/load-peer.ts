import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fail } from "../../diagnostics/diagnostic.ts";

type PeerName = "cli" | "client-preset" | "typescript-operations" | "typescript" | "visitor-plugin-common";

interface Peer {
  /** The lowest major version that gqlex works with. */
  readonly lowest: number;
  /** The package that depends on it. Without hoisting, it can be resolved only from there. */
  readonly parent?: PeerName;
  /** It must fit its parent, so the parent's copy comes before the project's. */
  readonly followsParent?: boolean;
}

const PEERS: Record<PeerName, Peer> = {
  cli: { lowest: 5 },
  "client-preset": { lowest: 4, parent: "cli" },
  "typescript-operations": { lowest: 4, parent: "client-preset" },
  typescript: { lowest: 4, parent: "typescript-operations", followsParent: true },
  "visitor-plugin-common": { lowest: 4, parent: "typescript-operations", followsParent: true },
};

interface Installed {
  /** The path of its package.json. */
  readonly manifest: string;
  readonly version: string;
  readonly major: number;
}

/** Fails if Code Generator's CLI is too old. A program that calls @graphql-codegen/core itself may have none. */
export function checkCodegenVersion(): void {
  const cli = findPeer("cli");
  if (cli) checkVersion("cli", cli);
}

/** The major version of Code Generator's CLI, if there is one. */
export function codegenMajor(): number | undefined {
  return findPeer("cli")?.major;
}

/** One of Code Generator's packages: the project's own, or else the one that its CLI brings. */
export async function loadPeer<Module>(name: PeerName): Promise<Module> {
  const require = createRequire(requirePeer(name).manifest);
  // The CLI loads its plugins as CommonJS where they have that, and one copy is enough.
  const module = (await import(pathToFileURL(require.resolve(`@graphql-codegen/${name}`)).href)) as {
    default?: Module;
  };
  return { ...module.default, ...module } as Module;
}

/** The major version of the package that `loadPeer` loads. */
export function majorOfPeer(name: PeerName): number {
  return requirePeer(name).major;
}

function requirePeer(name: PeerName): Installed {
  const found =
    findPeer(name) ??
    fail("setup", `gqlex needs @graphql-codegen/${name} here.`, { remedy: `Install it: ${installCommand(name)}` });
  checkVersion(name, found);
  return found;
}

function checkVersion(name: PeerName, { major, version }: Installed): void {
  const { lowest } = PEERS[name];
  if (major >= lowest) return;
  fail("setup", `gqlex needs @graphql-codegen/${name} ${lowest} or later here, and found ${version}.`, {
    remedy:
      name === "cli"
        ? "Update Code Generator and its plugins, or edit the source with gqlex apply --write, which needs neither."
        : `Update it: ${installCommand(name)}`,
  });
}

/** Names the major version that goes with the project's CLI. The packages of one release have all moved up together. */
function installCommand(name: PeerName): string {
  const cli = codegenMajor();
  const version = cli ? `@${PEERS[name].lowest + cli - PEERS.cli.lowest}` : "";
  return `npm install --save-dev @graphql-codegen/${name}${version}`;
}

const found = new Map<string, Installed>();

/** Cached, since near-operation-file asks for each file. */
function findPeer(name: PeerName): Installed | undefined {
  const project = join(process.cwd(), "_");
  const key = join(project, name);
  if (found.has(key)) return found.get(key);
  const { parent, followsParent } = PEERS[name];
  const above = parent && findPeer(parent)?.manifest;
  for (const from of followsParent ? [above, project] : [project, import.meta.url, above]) {
    const manifest = from && resolveManifest(`@graphql-codegen/${name}/package.json`, from);
    if (!manifest) continue;
    const { version } = JSON.parse(readFileSync(manifest, "utf8")) as { version: string };
    found.set(key, { manifest, version, major: Number.parseInt(version) });
    break;
  }
  return found.get(key);
}

function resolveManifest(specifier: string, from: string): string | undefined {
  const { resolve } = createRequire(from);
  try {
    return resolve(specifier);
  } catch {
    // The packages of Code Generator 2 do not export their package.json.
    return resolve
      .paths(specifier)
      ?.map((folder) => join(folder, specifier))
      .find(existsSync);
  }
}
