import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const require = createRequire(import.meta.url);

/** In the tests' own process, each entry of the package is its source. Processes that they start get the build. */
const entries = Object.entries(require("./package.json").exports)
  .filter(([, { types }]) => types)
  .map(([name, { types }]) => ({
    find: new RegExp(`^gqlex${name.slice(1)}$`),
    replacement: fileURLToPath(new URL(types.replace("dist/types", "src").replace(".d.ts", ".ts"), import.meta.url)),
  }));

export default defineConfig({
  // graphql has several builds, and Vite would give the tests another one than Node gives the product.
  resolve: { alias: [{ find: /^graphql$/, replacement: require.resolve("graphql") }, ...entries] },
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/global-setup.js",
    server: { deps: { external: [/\/dist\//, /\/\.tmp\//] } },
    env: {
      NEXT_TELEMETRY_DISABLED: "1",
      TURBO_TELEMETRY_DISABLED: "1",
      ASTRO_TELEMETRY_DISABLED: "1",
      DO_NOT_TRACK: "1",
      NO_COLOR: "1",
    },
    // Only with --coverage, since the thresholds are for the whole suite. Processes that the tests start do not count.
    coverage: {
      include: ["src/**/*.ts"],
      reporter: ["text-summary", "html"],
      reportOnFailure: true,
      thresholds: { statements: 88, branches: 82, functions: 88, lines: 89 },
    },
    maxWorkers: "100%",
    maxConcurrency: 2,
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});
