import gqlex from "gqlex/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [gqlex()] });
