import { ownVersion } from "../../project/load-dependency.ts";
import { requirable } from "../requirable.ts";
import { parseForESLint, postprocess, preprocess } from "./graphql-files.ts";
import { ruleFor, type RuleModule } from "./rule.ts";

export type { Settings } from "./kept-projects.ts";

interface Config {
  name: string;
  files?: string[];
  plugins?: Record<string, { rules: Record<string, RuleModule> }>;
  languageOptions?: { parser: { meta: Plugin["meta"]; parseForESLint(text: string): { ast: unknown } } };
  processor?: {
    meta: Plugin["meta"];
    supportsAutofix: true;
    preprocess: typeof preprocess;
    postprocess: typeof postprocess;
  };
  rules?: Record<string, "error" | "warn">;
}

interface Plugin {
  meta: { name: string; version: string };
  /** ESLint fixes a rule's severity in its own configuration. The plan has gqlex's, so there is a rule for each. */
  rules: Record<"errors" | "warnings", RuleModule>;
  configs: { recommended: Config[] };
}

const meta = { name: "gqlex", version: ownVersion() };

/**
 * Shows the findings of `gqlex lint` in ESLint 9.
 *
 * @example
 * // eslint.config.js
 * import gqlex from "gqlex/eslint";
 * export default [...gqlex.configs.recommended];
 */
const gqlex: Plugin = requirable({
  meta,
  rules: { errors: ruleFor("error"), warnings: ruleFor("warning") },
  configs: { recommended: [] },
});

gqlex.configs.recommended.push(
  // Without `files`, this holds for all that the project's own configuration lints, whatever its parser.
  { name: "gqlex/rules", plugins: { gqlex }, rules: { "gqlex/errors": "error", "gqlex/warnings": "warn" } },
  {
    name: "gqlex/graphql-files",
    files: ["**/*.graphql", "**/*.gql"],
    languageOptions: { parser: { meta, parseForESLint } },
    processor: { meta, supportsAutofix: true, preprocess, postprocess },
  },
);

export default gqlex;
/** @internal */
export { gqlex as "module.exports" };
