import gqlex from "gqlex/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [gqlex()],
  build: {
    lib: { entry: "src/main.ts", formats: ["es"], fileName: () => "main.js" },
    rollupOptions: { external: ["graphql-tag"] },
  },
});
