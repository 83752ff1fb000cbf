// Users keep plans and manifests in their repositories, so those that a release wrote must open in every later version.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { versionInfo } from "graphql";
import { describe, expect, test } from "vitest";
import { normal, ROOT, TestProject } from "./support/project.js";

const RELEASED = join(ROOT, "test/fixtures/released");

function projectFrom(...folder) {
  const project = new TestProject();
  cpSync(join(RELEASED, ...folder), project.root, { recursive: true });
  return project;
}

/** Each operation's text by its id, in any format. */
function entriesOf(text) {
  const manifest = JSON.parse(text);
  return manifest.operations ? Object.fromEntries(manifest.operations.map((one) => [one.id, one])) : manifest;
}

describe.each(readdirSync(RELEASED))("what gqlex %s wrote", (version) => {
  test.each(readdirSync(join(RELEASED, version, "plans")))("a plan from init opens: %s", async (name) => {
    const project = projectFrom(version, "plans", name);
    const cwd = project.has("app") ? "app" : ".";
    expect(await project.cli(["check", "--strict"], { cwd })).toMatchObject({ code: 0 });
    expect(normal((await project.cli(["apply"], { cwd })).stdout)).toBe(normal("query Me { me { email } }"));
    // A path with a type name needs the schema.
    expect(await project.cli(["select", "//.../User.email", "--count"], { cwd })).toMatchObject(
      name === "no-schema" ? { code: 2, stderr: expect.stringContaining("[needs-schema]") } : { stdout: "1\n" },
    );
  });

  describe.each(["apollo", "codegen", "relay"])("a manifest in the format %s", (format) => {
    /** graphql 17 prints input objects with other spaces than 16, which changes ids. So each has its own manifests. */
    function open(major) {
      const project = projectFrom(version, "manifests");
      const file = `graphql-${major}/${format}.json`;
      const manifest = async (...flags) =>
        (await project.gqlex("manifest", "--format", format, "--out", file, ...flags)).code;
      return { project, manifest, read: () => project.read(file) };
    }

    // The first release did not run under graphql 15.
    test.skipIf(versionInfo.major === 15)("passes --check, and is written again with the same bytes", async () => {
      const { manifest, read } = open(versionInfo.major);
      const released = read();
      expect(await manifest("--check")).toBe(0);
      expect([await manifest("--merge"), read()]).toEqual([0, released]);
      expect([await manifest(), read()]).toEqual([0, released]);
    });

    test.each([16, 17])("keeps its entries from graphql %i under --merge", async (major) => {
      const { project, manifest, read } = open(major);
      const released = entriesOf(read());
      project.write({ "operations.graphql": "query Next { me { email } }" });
      expect([await manifest("--check"), await manifest("--check", "--merge")]).toEqual([1, 1]);
      expect([await manifest("--merge"), await manifest("--check", "--merge")]).toEqual([0, 0]);
      const merged = entriesOf(read());
      expect(merged).toMatchObject(released);
      expect(Object.keys(merged)).toHaveLength(Object.keys(released).length + 1);
    });
  });
});
