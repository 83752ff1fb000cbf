import { spawn } from "node:child_process";
import { join } from "node:path";
import { build, preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { EXAMPLES } from "../examples/playground/src/examples.js";
import { BROWSER, launch } from "./support/browser.js";
import { ROOT, TestProject } from "./support/project.js";

const poll = (read) => expect.poll(read, { timeout: 30_000 });

describe.skipIf(!BROWSER)("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
    return () => browser.close();
  });

  test("the Apollo example sends rewritten operations, updates hot, and shows an error in the overlay", async () => {
    const project = new TestProject().copyExample("apollo");
    const child = spawn(process.execPath, ["start.js"], {
      cwd: project.root,
      env: { ...process.env, NODE_ENV: "development" },
    });
    onTestFinished(() => child.kill());
    let log = "";
    child.stdout.on("data", (chunk) => (log += chunk));
    const url = await vi.waitFor(() => /Open (\S+)/.exec(log)[1], { timeout: 60_000 });

    const page = await browser.newPage();
    await page.goto(url);
    const notes = () =>
      page
        .locator("li")
        .allTextContents()
        .catch(() => []);
    await poll(notes).toEqual(["Buy milk"]);
    const fragment = "fragment NoteLine on Note { body: text id __typename }";
    await poll(() => log).toContain(`query Notes { notes { ...NoteLine id __typename } } ${fragment}`);
    await poll(() => log).toContain(`subscription NoteAdded { noteAdded { ...NoteLine id __typename } } ${fragment}`);

    await page.getByLabel("New note").fill("<b>Call home</b>");
    await page.keyboard.press("Enter");
    await poll(notes).toEqual(["Buy milk", "<b>Call home</b>"]);
    expect(log).toContain(`addNote(text: $text) { ...NoteLine id __typename } } ${fragment}`);

    await page.evaluate(() => (globalThis.isSamePage = true));
    project.write({ "src/note.graphql": "fragment NoteLine on Note { body author }" });
    await poll(notes).toEqual(["Buy milk (server)", "<b>Call home</b> (you)"]);
    expect(await page.evaluate(() => globalThis.isSamePage)).toBe(true);

    await page.waitForTimeout(300);
    const overlay = page.locator("vite-error-overlay");
    project.write({ "src/note.graphql": "fragment NoteLine on Note {\n  body(: 1)\n}" });
    await poll(() => overlay.locator(".file").textContent()).toContain("src/note.graphql:2:8");
    // Vite's watcher takes two writes in quick succession for one.
    await page.waitForTimeout(300);
    project.write({ "src/note.graphql": "fragment NoteLine on Note { body }" });
    await poll(notes).toEqual(["Buy milk", "<b>Call home</b>"]);
    await poll(() => overlay.count()).toBe(0);
  });

  describe("the playground", () => {
    let server;
    beforeAll(async () => {
      const config = {
        root: join(ROOT, "examples/playground"),
        logLevel: "silent",
        build: { outDir: new TestProject().path("dist") },
      };
      await build(config);
      server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    });
    afterAll(() => server.close());

    async function open(options) {
      const page = await browser.newPage(options);
      const errors = [];
      page.on("pageerror", (error) => errors.push(error));
      onTestFinished(() => expect(errors).toEqual([]));
      await page.goto(server.resolvedUrls.local[0]);
      return page;
    }
    /** Playwright's `fill` selects through the DOM, and a redraw of the editor can undo that before the text arrives. */
    async function paste(page, name, text) {
      await page.getByRole("textbox", { name, exact: true }).press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    }
    const texts = (page, selector) => page.locator(selector).allTextContents();

    test("opens on a worked example, and each of its examples makes an edit", async () => {
      const page = await open();
      expect(await texts(page, "#result ins")).toContain("    email: primaryEmail");
      for (const name of Object.keys(EXAMPLES)) {
        await page.getByLabel("Example").selectOption(name);
        expect(await texts(page, "#problems .error"), name).toEqual([]);
        expect(await page.locator("#result :is(ins, del)").count(), name).toBeGreaterThan(0);
      }
    });

    test("matches light up as a path is typed, and a click on a node gives its path", async () => {
      const page = await open();
      await page.locator("#path").fill("//query/me/friends/avatar/url");
      await poll(() => texts(page, ".match")).toEqual(["url"]);
      await page.locator("#path").fill("//query[nmae=x]");
      await poll(() => page.locator("#matches").textContent()).toContain('Did you mean "name"');
      await page.locator("#document").getByText("name", { exact: true }).click();
      await page.getByRole("button", { name: "//query[name=Profile]/me/name" }).click();
      await poll(() => texts(page, ".match")).toEqual(["name"]);
    });

    test("a plan with from gets an editor for the old schema, which types the paths and is in the link", async () => {
      const page = await open();
      expect(await page.locator("#from").isVisible()).toBe(false);
      await page.getByLabel("Example").selectOption("A list becomes a connection");
      expect(await page.locator("#problems").textContent()).toContain("friends.email is now friends.edges.node.email");
      const other = await browser.newPage();
      await other.goto(page.url());
      expect(await other.locator("#from").isVisible()).toBe(true);
      await page.locator("#path").fill("//.../*[returns=User name=friends]");
      await poll(() => page.locator("#matches").textContent()).toBe("1 match");
      await paste(page, "from", "type Query {");
      await poll(() => page.locator("#problems").textContent()).toContain("from, line 1");
    });

    test("a click on an enum value gives its path", async () => {
      const page = await open();
      await page.getByLabel("Example").selectOption("Input fields and enum values");
      await page.locator("#document").getByText("PNG").click();
      await poll(() => page.locator("#own-path").textContent()).toContain("formats[type=infld]/PNG[type=enum]");
    });

    test("an error shows in its editor, at its line", async () => {
      const page = await open();
      await paste(page, "plan", "steps:\n  - path: //query\n    commands: [remvoe]");
      await poll(async () => (await texts(page, "#plan .cm-lintRange-error")).join("")).toBe("remvoe]");
      expect(await page.locator("#problems").textContent()).toMatch(/plan, line 3.*\n.*"remove"/);
    });

    test("the URL shares the state, and pasted text stays text", async () => {
      const page = await open();
      const document = '{ me { email } } # <img src=x onerror="globalThis.ran=1"> é🙂 &plan=%';
      await paste(page, "document", document);
      await paste(page, "plan", "steps: [{ use: add-id }]");
      await poll(() => texts(page, "#result ins")).toEqual([document.replace("email", "email id")]);
      const other = await browser.newPage();
      await other.goto(page.url());
      expect(await texts(other, "#result del")).toEqual([document]);
      expect(await other.locator("main img:not(.cm-widgetBuffer)").count()).toBe(0);
    });

    test("works by keyboard, on a narrow screen and in dark mode", async () => {
      const page = await open({ viewport: { width: 360, height: 700 }, colorScheme: "dark" });
      const stops = [];
      for (let count = 0; count < 8; count++) {
        await page.keyboard.press("Tab");
        stops.push(await page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel));
        if (stops.at(-1) === "document") await page.keyboard.press("ArrowRight");
      }
      expect(stops).toEqual(["examples", "share", "path", "document", "own-path", "result", "plan", "schema"]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(19, 18, 24)");
    });
  });
});
