import { createRequire } from "node:module";
import { defineConfig } from "vitest/config";

const require = createRequire(import.meta.url);
const isGraphql16 = require("graphql").versionInfo.major === 16;

export default defineConfig({
  // graphql 16 has two builds, and Vite would give the tests another one than Node gives the product.
  resolve: { alias: isGraphql16 ? [{ find: /^graphql$/, replacement: "graphql/index.js" }] : [] },
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/global-setup.js",
    server: { deps: { external: [/\/dist\//, /\/\.tmp\//] } },
    env: { NEXT_TELEMETRY_DISABLED: "1", TURBO_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" },
    maxWorkers: "100%",
    maxConcurrency: 2,
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});
