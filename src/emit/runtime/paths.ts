// The function behind every generated path. It makes each path when it is asked for, so that a constant costs a bundle
// one line whatever the size of its operation, and generated code imports nothing at run time.
//
// `gqlex/codegen` copies the declarations of this file and of those that call it, as they are written, into files that
// users commit. So a change of their layout changes those, and they must compile with users' options: they iterate
// over arrays only, which suits any `target`.
import type { Origin as $Origin } from "../../path/origin.ts";

// prettier-ignore
function $paths(text: string, origin: $Origin, type?: string): unknown {
  const groups: Record<string, string> = { $args: "arg", $directives: "direc", $vars: "var", $on: "infrag" };
  return new Proxy({ [Symbol.for("gqlex.path")]: text, [Symbol.for("gqlex.pick")]: origin, [Symbol.toPrimitive]: () => text }, {
    get(own, key) {
      if (typeof key === "symbol") return own[key];
      if (key[0] === "$") return groups[key] && $paths(text, origin, groups[key]);
      const step = type === "infrag" ? `*[type=infrag|fragsprd condition="${key}"]` : type ? `"${key}"[type=${type}]` : `*[key="${key}"]`;
      return $paths(`${text}/${step}`, origin);
    },
  });
}

export { $paths };
