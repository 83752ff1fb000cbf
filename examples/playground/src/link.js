const KEYS = ["document", "path", "plan", "schema", "from"];

/** The state goes in the fragment of the URL, which a browser sends to no server. */
export function saveInUrl(state) {
  history.replaceState(null, "", `#${new URLSearchParams(state)}`);
}

export function readFromUrl() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return parameters.has("document")
    ? Object.fromEntries(KEYS.map((key) => [key, parameters.get(key) ?? ""]))
    : undefined;
}
