const SHOWN = 3;

/** Lines that say where the outputs of two runs differ, and none if they are the same bytes. */
export function differencesOf(release, checkout) {
  const names = [...new Set([...release.keys(), ...checkout.keys()])].filter(
    (name) => !release.has(name) || !checkout.has(name) || !release.get(name).equals(checkout.get(name)),
  );
  return [
    ...names.slice(0, SHOWN).flatMap((name) => firstDifference(name, release.get(name), checkout.get(name))),
    ...(names.length > SHOWN ? [`and ${names.length - SHOWN} more outputs`] : []),
  ];
}

function firstDifference(name, release, checkout) {
  if (!release || !checkout) return [`${name}: only from the ${release ? "release" : "checkout"}`];
  let at = 0;
  while (release[at] === checkout[at]) at++;
  const lines = release.toString("utf8", 0, at).split("\n");
  const excerpt = (bytes) => JSON.stringify(bytes.toString("utf8", Math.max(0, at - 60), at + 80));
  return [
    `${name}:${lines.length}:${lines.at(-1).length + 1}`,
    `  release:  ${excerpt(release)}`,
    `  checkout: ${excerpt(checkout)}`,
  ];
}
