import { win32 } from "node:path";
import { describe, expect, test } from "vitest";
import { importSpecifier } from "../src/emit/module.ts";
import { fileOfRequest } from "../src/outlets/bundler/module-id.ts";
import { splitPattern } from "../src/project/files/glob.ts";
import { relativeName } from "../src/project/files/paths.ts";

describe("Windows paths", () => {
  test("names and imports have forward slashes", () => {
    expect(relativeName("C:\\app", "c:/app/src/[id]/a.graphql", win32)).toBe("src/[id]/a.graphql");
    expect(importSpecifier(relativeName("C:\\app\\src", "C:\\app\\lib\\f.graphql", win32))).toBe("../lib/f.graphql");
    expect(importSpecifier(relativeName("C:\\app", "D:\\lib\\f.graphql", win32))).toBeUndefined();
  });

  test("a glob splits after the folders that exist", () => {
    const exists = (path) => path === "C:\\my app\\[id]";
    expect(splitPattern("C:\\my app", "[id]\\src\\**\\*.ts", exists, win32)).toEqual([
      "C:\\my app\\[id]\\src",
      "**/*.ts",
    ]);
    expect(splitPattern("C:\\my app", "D:\\lib/*.gql", exists, win32)).toEqual(["D:\\lib", "*.gql"]);
  });

  test("a long-path prefix is no query", () => {
    expect(fileOfRequest("\\\\?\\C:\\a.graphql?t=1")).toBe("\\\\?\\C:\\a.graphql");
    expect(fileOfRequest("C:/a.graphql?raw")).toBeUndefined();
  });
});
