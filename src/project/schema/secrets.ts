/** The length from which a part of a secret is hidden too, as when a server echoes the start of a token. */
const PART = 6;

/** What a request holds that must never be printed: its headers' values, and its URL's password and query. */
export class Secrets {
  readonly #parts = new Set<string>();

  add(value: string): void {
    const words = [value, ...value.split(/[\s;=:,&]+/)].filter(Boolean);
    for (const word of words.flatMap((one) => [one, encodeURIComponent(Buffer.from(one).toString())])) {
      const lower = word.toLowerCase();
      for (let at = 0; at === 0 || at + PART <= lower.length; at++) this.#parts.add(lower.slice(at, at + PART));
    }
  }

  addHeader(value: string): void {
    this.add(value);
    const basic = /^basic\s+(\S+)/i.exec(value)?.[1];
    if (basic) this.add(Buffer.from(basic, "base64").toString());
  }

  addUrl({ username, password, search, searchParams }: URL): void {
    const written = search.split(/[?&]/).map((pair) => pair.slice(pair.indexOf("=") + 1));
    for (const value of [username, password, ...written, ...searchParams.values()]) this.add(value);
  }

  /** A text from a server or from the network, as one short line without any secret. */
  hide(text: string): string {
    const characters = [
      ...text
        .slice(0, 1000)
        .replace(/[\s\p{C}]+/gu, " ")
        .trim(),
    ];
    const lower = characters.map((one) => one.toLowerCase());
    const isHidden = characters.map(() => false);
    for (let at = 0; at < lower.length; at++)
      for (let end = at + 1; end <= at + PART; end++)
        if (this.#parts.has(lower.slice(at, end).join(""))) isHidden.fill(true, at, end);
    const shown = characters.map((one, at) => (!isHidden[at] ? one : isHidden[at - 1] ? "" : "***"));
    return shown.slice(0, 300).join("");
  }
}
