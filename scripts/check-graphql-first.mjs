import { posix } from "node:path";

/** The entry that fails if the project's graphql is too old. */
export const VERSION_CHECK = "graphql-version.js";

/**
 * A Rolldown plugin that runs the version check before any code that uses graphql. Node links named imports before it
 * runs any module, so one that an old graphql lacks would be a SyntaxError. Each becomes a constant that is read from the
 * namespace, which users' bundlers still tree-shake.
 */
export const checkGraphqlFirst = {
  name: "check-graphql-first",
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle))
      chunk.code = chunk.code.replace(/^import \{ (.+) \} from "graphql";$/m, (__, names) => importsFor(chunk, names));
  },
};

function importsFor({ fileName }, names) {
  const check = posix.relative(posix.dirname(fileName), VERSION_CHECK).replace(/^(?!\.)/, "./");
  const constants = names.split(", ").map((specifier) => {
    const [name, local = name] = specifier.split(" as ");
    return `const ${local} = $graphql.${name};`;
  });
  // Users' bundlers drop the unused import of the check. For a bare import, esbuild would warn them that it does.
  return [`import { version as $version } from "${check}";`, 'import * as $graphql from "graphql";', ...constants].join(
    "\n",
  );
}
