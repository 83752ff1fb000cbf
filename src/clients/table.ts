/** The packages by which each client is recognized in a package.json. */
const PACKAGES = {
  apollo:
    /^(@apollo\/client(-integration-.*)?|@apollo\/react-\w+|apollo-(client|boost|angular)|@vue\/apollo-\w+|(vue|react)-apollo)$/,
  relay: /^(react-relay|relay-runtime|relay-compiler)$/,
  urql: /^(urql|@urql\/.*)$/,
  houdini: /^houdini(-.*)?$/,
  tada: /^gql\.tada$/,
};

export type ClientName = keyof typeof PACKAGES;
export const CLIENT_NAMES = Object.keys(PACKAGES) as ClientName[];

/** The clients that a package with these dependencies uses. */
export function clientsAmong(dependencies: readonly string[]): ClientName[] {
  return CLIENT_NAMES.filter((name) => dependencies.some((dependency) => PACKAGES[name].test(dependency)));
}
