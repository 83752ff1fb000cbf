// The function behind every generated `…Paths` constant. It makes each path when it is asked for, so that a constant
// costs a bundle one line whatever the size of its operation, and generated code imports nothing at run time.
//
// `gqlex/codegen` copies it as it is written into files that users commit, so a change of its layout changes those.

// prettier-ignore
function $paths(text: string, types?: object, type?: string): unknown {
  const groups: Record<string, string> = { $args: "arg", $directives: "direc", $vars: "var", $on: "infrag" };
  return new Proxy({ [Symbol.for("gqlex.path")]: text }, {
    get(own, key) {
      if (key === Symbol.toPrimitive) return () => text;
      if (typeof key === "symbol") return key.description === "gqlex.possibleTypes" ? types : own[key];
      if (key[0] === "$") return groups[key] && $paths(text, types, groups[key]);
      return $paths(text + (type ? `/"${key}"[type=${type}]` : `/*[key="${key}"]`), types);
    },
  });
}

export { $paths as $P };
