import { createRequire } from "node:module";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // graphql has several builds, and Vite would give the tests another one than Node gives the product.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve("graphql") }] },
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
