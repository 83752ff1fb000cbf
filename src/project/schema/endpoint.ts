import { unescape } from "node:querystring";
import { fail, messageOf } from "../../diagnostics/diagnostic.ts";
import { MAX_ANSWER_BYTES, MAX_ANSWER_SECONDS } from "../../diagnostics/limits.ts";
import { Secrets } from "./secrets.ts";

export type HeaderList = readonly (readonly [name: string, value: string])[];

/** A server's answer, whatever its status. */
export interface Reply {
  readonly status: number;
  readonly data: unknown;
  /** Why it may have no data, ready to print. */
  readonly complaint: string;
  readonly isGraphql: boolean;
  readonly hasErrors: boolean;
}

const MAX_REDIRECTS = 5;

/** A GraphQL server over HTTP. Its headers go to its own origin alone, and no message holds their values. */
export class Endpoint {
  /** The URL without its password and query. */
  readonly name: string;
  readonly secrets: Secrets = new Secrets();
  readonly #url: URL;
  readonly #headers = new Map<string, string>();
  readonly #seconds: number;

  /** Of two headers with one name, the later counts. */
  constructor(url: string, headers: HeaderList, seconds = MAX_ANSWER_SECONDS) {
    this.#url = parseUrl(url);
    this.#seconds = seconds;
    this.name = this.#url.origin + this.#url.pathname;
    this.secrets.addUrl(this.#url);
    const { username, password } = this.#url;
    const login = Buffer.from(unescape(`${username}:${password}`)).toString("base64");
    for (const [name, value] of [...(username || password ? [["authorization", `Basic ${login}`]] : []), ...headers]) {
      checkHeader(name!, value!);
      this.secrets.addHeader(value!);
      this.#headers.set(name!.toLowerCase(), value!);
    }
  }

  async ask(query: string): Promise<Reply> {
    const signal = AbortSignal.timeout(this.#seconds * 1000);
    let url = this.#url;
    let isHome = true;
    for (let redirects = 0; ; redirects++) {
      isHome &&= url.origin === this.#url.origin;
      const { response, body } = await this.#post(url, query, isHome, signal);
      const location = response.status >= 300 && response.status < 400 && response.headers.get("location");
      if (!location) return this.#replyOf(response.status, body, isHome ? undefined : url);
      if (redirects === MAX_REDIRECTS || !URL.canParse(location, url.href) || !isHttp((url = new URL(location, url))))
        fail("schema", `The redirects of ${this.name} lead to no server.`, { remedy: "Give the final URL." });
    }
  }

  async #post(
    url: URL,
    query: string,
    withHeaders: boolean,
    signal: AbortSignal,
  ): Promise<{ response: Response; body: string }> {
    const headers = {
      "content-type": "application/json",
      accept: "application/graphql-response+json, application/json",
      ...Object.fromEntries(withHeaders ? this.#headers : []),
    };
    try {
      const request = { method: "POST", headers, body: JSON.stringify({ query }), redirect: "manual", signal } as const;
      const response = await fetch(url.origin + url.pathname + url.search, request);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        if ((size += chunk.length) > MAX_ANSWER_BYTES)
          throw new Error(`It sends over ${MAX_ANSWER_BYTES / 2 ** 20} MB`);
        chunks.push(chunk);
      }
      return { response, body: new TextDecoder().decode(Buffer.concat(chunks)) };
    } catch (error) {
      const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      const message = signal.aborted
        ? `${this.name} did not answer in ${this.#seconds} seconds.`
        : `Cannot ask ${this.name}: ${this.secrets.hide(messageOf(cause) || String(cause.code))}.`;
      return fail("schema", message, { remedy: "Check the URL, and that the server runs." });
    }
  }

  #replyOf(status: number, body: string, elsewhere: URL | undefined): Reply {
    const json = parseJson(body);
    const errors = (Array.isArray(json?.errors) ? json.errors : [json?.errors ?? json?.error ?? json?.message]).flatMap(
      (one) => [one?.message, one].find((text) => typeof text === "string") ?? [],
    );
    const content = json
      ? errors.length > 0
        ? `and says: ${this.secrets.hide(errors.slice(0, 3).join(" "))}`
        : "and no schema."
      : `and ${/^\s*</.test(body) ? "an HTML page" : "no JSON"}.`;
    const redirect =
      elsewhere && `It redirects to ${this.secrets.hide(elsewhere.origin)}, which got none of the headers. `;
    const complaint = `${redirect ?? ""}It answers with status ${status} ${content}`;
    const isGraphql = !!json && ("data" in json || "errors" in json);
    return { status, data: json?.data, complaint, isGraphql, hasErrors: errors.length > 0 };
  }
}

export function parseUrl(text: string): URL {
  if (URL.canParse(text) && isHttp(new URL(text))) return new URL(text);
  return fail("usage", "The server's URL is not valid.", { remedy: "Start it with https:// or http://." });
}

function isHttp({ protocol }: URL): boolean {
  return protocol === "http:" || protocol === "https:";
}

/** `fetch` would put the value in its own error. A bad name may be a value that slipped there. */
function checkHeader(name: string, value: string): void {
  const remedy = "Write it as NAME:VALUE, on one line.";
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) fail("usage", "A header's name is not valid.", { remedy });
  if (/[^\t -~\u0080-\u00FF]/.test(value.trim()))
    fail("usage", `The value of the header ${name} has a character that HTTP does not allow.`, { remedy });
}

function parseJson(text: string): Record<string, unknown> | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === "object" && json ? (json as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}
