import { gqlPluckFromCodeStringSync as pluck } from "@graphql-tools/graphql-tag-pluck";
import { describe, expect, test } from "vitest";
import { NO_MARKERS } from "../src/source/markers.ts";
import { mayHoldGraphql, scanFile } from "../src/source/scan-file.ts";
import { toFileChanges } from "../src/source/file-changes.ts";
import { normal } from "./support/project.js";

/** Scans as a project does: only what passes the cheap test. */
function scan(text, given = {}, name = "a.tsx") {
  const markers = { ...NO_MARKERS, ...given };
  if (!mayHoldGraphql(text, markers)) return [];
  const { documents, diagnostics } = scanFile({ name, text }, { markers });
  expect(diagnostics).toEqual([]);
  return documents;
}

describe("untagged strings", () => {
  test.each([
    "`query B { me { email } }`",
    "'query { version }'",
    "'query{version}'",
    '"\\n  # Who?\\n  query Me {\\n me { id } }"',
    "`{ me { email } }`",
    "`{ id name mine: avatar { url } }`",
    "`{ a: me b: me(id: 1) }`",
    "'{ user(id: 1) }'",
    "`${PART}\n mutation Save(\n$id: ID!) { save(id: $id) { ${fields} } }`",
    "`query ${name}(${variables}) { me { id } }`",
    "`subscription On @live { tick }`",
    "`fragment Card on User { name }`",
    "request(`query A { a }`, [other])",
    "request(url, `query A { a }`)",
    "String.raw`{ a { b } }`",
    "dedent`query A { a }`",
  ])("%s is a document", (code) => {
    const text = `const x = ${code};`;
    const [document, ...others] = scan(text, { untagged: true });
    expect(document.template).toMatchObject({ form: "string", isUntagged: true });
    expect(document.references.filter(({ kind }) => kind === "listed")).toEqual([]);
    expect(others).toEqual([]);
    expect(scan(text)).toEqual([]);
  });

  test.each([
    "'{ name }'",
    "'{first} {last}'",
    "'query the email { first }?'",
    "'subscription cancelled {date}'",
    "'{count, plural, one {item} other {items}}'",
    "'{ gender, select, male { He } other { They } }'",
    '\'{ "a": { "b": 1 } }\'',
    "'{ a { color: red } }'",
    "css`{ a { b } }`",
    "`query {}`",
    "`query ${name} { ${fields} }`",
    "`query A { me {`",
    "`query A { a } type B { b: Int }`",
    "{ 'query A { a }': 1 }",
    "1 as unknown as 'query A { a }'",
    "<A b='query A { a }' />",
  ])("%s is none", (code) => expect(scan(`const x = ${code};`, { untagged: true })).toEqual([]));

  test("the cheap test passes over ordinary code, and is quick on odd code", () => {
    const markers = { ...NO_MARKERS, untagged: true };
    const ordinary = "log(`query ${id} failed`, 'query', '{ name }', 'fragment of a page'); if (a === 'b') { c(d); }";
    expect(mayHoldGraphql(ordinary, markers)).toBe(false);
    const started = performance.now();
    for (const unit of ['"#', '"${a}', "'query a ", '"{a ', '"#\\n', '"{a:a ,', "`fragment on "])
      mayHoldGraphql(unit.repeat(20_000) + unit.slice(1).repeat(20_000), markers);
    expect(performance.now() - started).toBeLessThan(5000);
  });
});

describe("what graphql-tag-pluck finds", () => {
  const modules = [{ name: "@Shop/Tag" }, { name: "shop", identifier: "ask" }];
  test.each([
    ["import t from 'graphql-tag.macro'; t`{ a }`"],
    ["import { graphql as t } from 'gatsby'; t`{ a }`"],
    ["import { gql as t } from 'apollo-angular'; class A { @In() a = t<A, B>`{ a }` }", {}, {}, "a.ts"],
    ["import { graphql as t } from 'babel-plugin-relay/macro'; t(`{ a }`)"],
    ["const t = require('graphql-tag'); t`{ a }`"],
    ["const a =\n  // GraphQL\n  `{ a }`"],
    ["const a = /* graphql */ (`{ a }`)"],
    ["gql(`{ a }` as const)"],
    ["// @flow\nuse<_>(gql`{ a }`); a::b; x = do { 1 }; y = a |> b", {}, {}, "a.js"],
    ["import t from '@shop/tag'; import u from 'other'; t`{ a }`; u`{ b }`", { modules }, { modules }],
    ["const t = require('@shop/tag'); t`{ a }`", { modules }, { modules }],
    ["import u, { ask as t, tell } from 'shop'; t`{ a }`; u`{ b }`; tell`{ c }`", { modules }, { modules }],
    ["f(/* Shop API */ `{ a }`, /* other */ `{ b }`)", { gqlMagicComment: "shop api" }, { comments: ["shop api"] }],
    ["$shop`{ a }`", { globalGqlIdentifierName: ["$shop"] }, { tags: ["$shop"] }],
  ])("%s", (text, config = {}, markers = {}, name = "a.tsx") => {
    const plucked = pluck(name, text, config).map(({ body }) => normal(body));
    expect(plucked).toEqual([normal("{ a }")]);
    expect(scan(text, markers, name).map(({ source }) => normal(source.text))).toEqual(plucked);
  });
});

test("a Vue block is a document that can be edited, and a component of its name is none", () => {
  const block = '<page-query lang="graphql">\n{ a(b: "\\n`") }\n</page-query>';
  const text = `<template><template #a /><page-query>{ b }</page-query></template>\n${block}\n<i18n>{ "a": 1 }</i18n>`;
  expect(scan(text, {}, "a.vue")).toEqual([]);
  const [document, ...others] = scan(text, { vueBlocks: ["page-query"] }, "a.vue");
  expect(others).toEqual([]);
  expect(document.source.text).toBe('\n{ a(b: "\\n`") }\n');
  const start = text.indexOf("a(b");
  expect(toFileChanges(document, [{ start: 3, end: 4, text: 'c(d: "`\\n</page-query>")' }])).toEqual([
    { start, end: start + 1, text: 'c(d: "`\\n<\\/page-query>")' },
  ]);
});
