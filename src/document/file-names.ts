/** A file's name without its folder and its last extension. */
export function stemOf(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1).replace(/\.[^.]*$/, "");
}

/** `user-profile.graphql` gives `UserProfile`. Accents are dropped, and other letters that no name may hold too. */
export function nameAfterFile(file: string): string {
  const words = stemOf(file)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .split(/[^A-Za-z\d]+/);
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return name.replace(/^\d/, "_$&") || "Operation";
}
