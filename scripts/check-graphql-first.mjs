import { posix } from "node:path";

/** The entry that fails if the project's graphql is too old. */
export const VERSION_CHECK = "graphql-version.js";

/**
 * A Rolldown plugin that lets the version check speak first. Node links named imports before it runs any module, so one
 * that an old graphql lacks would be a SyntaxError. Each becomes a constant that is read from the namespace, which
 * users' bundlers still tree-shake.
 */
export const checkGraphqlFirst = {
  name: "check-graphql-first",
  renderChunk(code, { fileName }) {
    return code.replace(/^import \{ (.+) \} from "graphql";$/m, (_, names) => {
      const constants = names.split(", ").map((specifier) => {
        const [name, local = name] = specifier.split(" as ");
        return `const ${local} = $graphql.${name};`;
      });
      const check = posix.relative(posix.dirname(fileName), VERSION_CHECK).replace(/^(?!\.)/, "./");
      return [`import "${check}";`, 'import * as $graphql from "graphql";', ...constants].join("\n");
    });
  },
};
