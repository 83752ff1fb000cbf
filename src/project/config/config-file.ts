import { dirname, resolve } from "node:path";
import type { Node } from "@babel/types";
import { collect, fail, GqlexError, messageOf } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import type { Key, Locator } from "../../plan/compile/plan-origin.ts";
import { blocksOf, parseBlock } from "../../source/parse-script.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import { keyName, unwrap } from "../../source/scope.ts";
import { Outline } from "../../source/script-outline.ts";
import { FileSystem } from "../files/file-system.ts";
import { load } from "../load-dependency.ts";
import { withFreshModules } from "./required-modules.ts";
import { offsetWithin, readYaml, type Located } from "./yaml.ts";
import * as gqlex from "../../library/exports.ts";

/** Reads YAML or JSON, or runs a JS or TS module for its default export. */
export function readConfigFile(path: string, root: string, fileSystem: FileSystem): Located {
  const file = fileSystem.readText(path, root);
  if (!SCRIPT_FILE.test(path)) return readYaml(file, load("yaml"));

  const { createJiti } = load("jiti") as typeof import("jiti");
  const options = { moduleCache: false, fsCache: false, virtualModules: { gqlex, graphql: load("graphql") } };
  const compiler = createJiti(path, options);
  const jiti = createJiti(path, {
    ...options,
    // The project's modules that the file imports are settings too, so they are read through the file system.
    transform(module) {
      const { filename } = module;
      const isOwn = filename && !filename.includes("node_modules");
      return {
        code: compiler.transform(isOwn ? { ...module, source: fileSystem.readText(filename, root).text } : module),
      };
    },
  });
  try {
    const run = (): unknown => jiti.evalModule(file.text, { filename: path, forceTranspile: true });
    const exports = withFreshModules(fileSystem, run) as { default?: unknown };
    const value = exports.default ?? exports;
    if (value instanceof Promise || !/\b(export|exports)\b/.test(file.text)) {
      fail("plan", `${file.name} exports ${value instanceof Promise ? "a promise" : "nothing"}.`, {
        at: { file, offset: 0 },
        remedy: "Export an object as the default.",
      });
    }
    return { value, locate: locator(file) };
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    recordMissingModule(error, path, fileSystem);
    parseBlock(file, blocksOf(file)[0]!);
    const line = Number(
      new RegExp(`${path.replace(/\W/g, "\\$&")}:(\\d+)`).exec((error as Error)?.stack ?? "")?.[1] ?? 1,
    );
    const offset = file.text
      .split("\n")
      .slice(0, line - 1)
      .reduce((length, text) => length + text.length + 1, 0);
    return fail("plan", `Running ${file.name} failed: ${messageOf(error).split("\n")[0]}`, {
      at: { file, offset: Math.min(offset, file.text.length) },
      remedy: "Correct the module. It cannot use top-level await.",
    });
  }
}

/** Records the names under which a module that was not found may appear. */
function recordMissingModule(error: unknown, start: string, fileSystem: FileSystem): void {
  const specifier = /^Cannot find module '(\.[^']*)'/.exec(messageOf(error))?.[1];
  if (!specifier) return;
  const importer = (error as { requireStack?: string[] }).requireStack?.[0] ?? start;
  const path = resolve(dirname(importer), specifier);
  for (const end of ["", ".ts", ".js", ".json", "/index.ts", "/index.js"]) fileSystem.isFile(resolve(path + end));
  fileSystem.isFile(path.replace(/js$/, "ts"));
}

/**
 * Locates a value by following keys through the default export's object and array literals. It stops at any other
 * expression.
 */
function locator(file: SourceFile): Locator {
  let outline: Outline | undefined;
  return (keys, within) => {
    if (!outline) {
      outline = new Outline(file);
      collect([], () => outline!.add(parseBlock(file, blocksOf(file)[0]!)));
    }
    const exported = outline.exports.resolvePath(["default"]);
    if (!exported || !("scope" in exported)) return { file, offset: 0 };
    const literalOf = (node: Node): Node => {
      const resolved = exported.scope.resolve(node);
      const inner = resolved && "expression" in resolved ? resolved.expression : unwrap(node);
      return inner.type === "CallExpression" && inner.arguments[0]?.type === "ObjectExpression"
        ? inner.arguments[0]
        : inner;
    };
    let node = exported.expression;
    for (const [index, key] of keys.entries()) {
      const next = childAt(literalOf(node), key, within === "key" && index === keys.length - 1);
      if (!next) return { file, offset: node.start! };
      node = next;
    }
    if (typeof within === "number" && node.type === "StringLiteral")
      return { file, offset: offsetWithin(file.text, node.start!, node.end!, node.value, within) };
    return { file, offset: node.start!, end: node.end! };
  };
}

function childAt(node: Node, key: Key, wantsKey: boolean): Node | undefined {
  if (node.type === "ArrayExpression") {
    const before = node.elements.slice(0, (key as number) + 1);
    return before.find((element) => element?.type === "SpreadElement") ?? node.elements[key as number] ?? undefined;
  }
  if (node.type !== "ObjectExpression") return undefined;
  const property = node.properties.find((one) => one.type === "ObjectProperty" && keyName(one.key) === key);
  return property?.type === "ObjectProperty" ? (wantsKey ? property.key : property.value) : undefined;
}
