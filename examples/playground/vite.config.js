import { defineConfig } from "vite";

// Relative paths, so that the built page works from any folder of any static host.
export default defineConfig({ base: "./", build: { chunkSizeWarningLimit: 1500 } });
