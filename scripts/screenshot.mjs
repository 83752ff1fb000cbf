// Takes the README's picture of the playground. With "narrow", takes one of a phone in dark mode.
import { fileURLToPath } from "node:url";
import { createServer } from "vite";
import { launch } from "../test/support/browser.js";

const [path = "docs/playground.png", narrow] = process.argv.slice(2);
const root = fileURLToPath(new URL("../examples/playground", import.meta.url));
const server = await (await createServer({ root, logLevel: "silent", server: { host: "127.0.0.1" } })).listen();
const browser = await launch();
const page = await browser.newPage(
  narrow ? { viewport: { width: 380, height: 800 }, colorScheme: "dark" } : { viewport: { width: 1200, height: 860 } },
);
await page.goto(server.resolvedUrls.local[0]);
await page.locator("#document").getByText("friends").click();
await page.screenshot({ path, fullPage: true });
await browser.close();
await server.close();
