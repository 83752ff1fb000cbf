import { resolve } from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Settings } from "../../project/config/settings.ts";
import type { Server } from "../../project/config/tools/tool-config.ts";
import { FileSystem, statOf } from "../../project/files/file-system.ts";
import { Project } from "../../project/project.ts";
import { Endpoint, parseUrl, type HeaderList } from "../../project/schema/endpoint.ts";
import { isSameSdl, pullSchema } from "../../project/schema/pull-schema.ts";
import { SDL_FILE } from "../../project/schema/schema-files.ts";
import { holdsOnlyDocuments } from "../../project/schema/sdl-files.ts";
import type { Invocation } from "./invocation.ts";
import { write } from "./open-project.ts";

export async function run({ operands, flags, headers, project, terminal }: Invocation): Promise<number> {
  // A stray operand is often half of a header that lacks its quotes, so none is printed.
  const [action, url, ...rest] = operands;
  if (action !== "pull" || rest.length > 0) {
    fail("usage", "Write gqlex schema pull, and at most one URL.", {
      remedy: 'A header with a space needs quotes: --header "NAME: VALUE".',
    });
  }
  const { settings } = new Project({ ...project, needsSetup: true });
  terminal.report(
    settings.diagnostics.filter(({ code }) => code === "setup" && !url),
    settings.root,
  );
  const endpoint = endpointFor(url, headers.map(splitHeader), settings);

  const path = flags.out ? terminal.resolve(flags.out) : defaultFile(settings, project.schema, terminal.workingFolder);
  const name = terminal.nameOf(path);
  const old = new FileSystem().peekText(path);
  if (!SDL_FILE.test(path) || holdsOnlyDocuments(old ?? "")) {
    fail("usage", `${name} ${SDL_FILE.test(path) ? "holds operations or fragments" : "is no name for an SDL file"}.`, {
      remedy: "Name a .graphql file of its own with --out.",
    });
  }

  const sdl = await pullSchema(endpoint);
  const isCurrent = old !== undefined && isSameSdl(old, sdl);
  if (isCurrent) terminal.say(`${name} is up to date.`);
  else if (flags.check)
    terminal.say(`${name} is ${old === undefined ? "missing" : "stale"}. Run this without --check.`);
  else {
    await write(terminal, [{ path, content: sdl }]);
    terminal.say(`Wrote ${name} from ${endpoint.name}.`);
  }
  return flags.check && !isCurrent ? 1 : 0;
}

function splitHeader(header: string): HeaderList[number] {
  const colon = header.indexOf(":");
  if (colon < 0) fail("usage", "--header takes NAME:VALUE.", { remedy: 'Write --header "NAME: VALUE".' });
  return [header.slice(0, colon).trim(), header.slice(colon + 1).trim()];
}

/** The set-up's headers go only to the origin that the set-up gives them for. */
function endpointFor(url: string | undefined, headers: HeaderList, { sets }: Settings): Endpoint {
  const configured = sets.flatMap(({ server }) => server ?? []);
  const given = url === undefined ? undefined : parseUrl(url);
  const sharing = (part: "href" | "origin"): Server[] =>
    configured.filter((one) => URL.canParse(one.url) && new URL(one.url)[part] === given![part]);
  const servers = !given ? configured : sharing("href").length > 0 ? sharing("href") : sharing("origin");
  const [server] = servers;
  if (servers.some((other) => JSON.stringify(other) !== JSON.stringify(server)))
    fail("usage", "The configured projects have different servers.", { remedy: "Choose one with --project NAME." });
  if (!given && !server)
    fail("usage", "No configuration here names a server.", { remedy: "Give its URL: gqlex schema pull URL." });
  return new Endpoint(url ?? server!.url, [...Object.entries(server?.headers ?? {}), ...headers]);
}

/** The schema that the command line or the plan names, if that is one SDL file. */
function defaultFile(
  { root, resolved, sets }: Settings,
  given: string | readonly string[] | undefined,
  cwd: string,
): string {
  const [only, other] = [given ?? resolved.schema?.patterns ?? []].flat();
  const path = only && !other && resolve(given ? cwd : (resolved.schema?.origin?.folder ?? root), only);
  const isOneFile = path && SDL_FILE.test(only) && (statOf(path)?.isFile() ?? !/[*?{[]|:\/\//.test(only));
  return isOneFile ? path : (sets.find(({ server }) => server)?.pulledSchema ?? resolve(root, "schema.graphql"));
}
