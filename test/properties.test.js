import { runInNewContext } from "node:vm";
import { GqlexError, select, synthesize, transform } from "gqlex";
import { Project } from "gqlex/project";
import { getVariableValues, parse, print, stripIgnoredCharacters, validate } from "graphql";
import { expect, test } from "vitest";
import { minify } from "../src/document/text/minify.ts";
import { buildNode } from "../src/document/node.ts";
import { AstCode } from "../src/emit/ast-code.ts";
import { behaviourOf } from "./support/behaviour.js";
import { forAll, RUNS } from "./support/for-all.js";
import { generatePlan, generateSteps, pathOf, withWorkForPresets } from "./support/generate.js";
import { normal, TestProject } from "./support/project.js";

const empty = new TestProject();

/** Nothing if gqlex refuses. Any other exception fails the test. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof GqlexError) return undefined;
    throw error;
  }
}

function compile(files, plan, schema, options) {
  const project = new Project({
    cwd: empty.root,
    plan,
    host: { schema: () => schema, documents: Object.keys(files).map((name) => empty.path(name)) },
  });
  for (const [name, text] of Object.entries(files)) project.setText(name, text);
  return unlessRefused(() => project.compile({ strict: false, ...options }));
}

// Texts without a file are packages of their own, so the files must exist.
empty.write({ "a.graphql": "", "b.graphql": "", "c.graphql": "" });

const definitionsIn = (text) => (/^\s*(#.*\s*)*$/.test(text) ? [] : parse(text).definitions.map((one) => normal(one)));

test("a run gives a diagnostic or valid operations, and the edited text parses to the edited AST", () => {
  forAll({ runs: RUNS * 3, floor: 0.41 }, ({ draw, files, schema, notes }) => {
    const plan = generatePlan(draw);
    notes.push(plan);
    const compilation = compile(files, plan, schema);
    if (!compilation) return false;
    for (const { document, text } of compilation.operations) expect(validate(schema, document), text).toEqual([]);
    const rewritten = compilation.rewrite();
    for (const { path, after } of rewritten) {
      const kept = compilation.documentsIn(path)[0].contents("write").definitions;
      const edited = compilation.definitions.filter(({ node }) => kept.includes(node));
      expect(definitionsIn(after), after).toEqual(edited.map(({ document }) => normal(document.definitions[0])));
    }
    return rewritten.length > 0;
  });
});

test("without a schema too, a run never leaves a variable or a spread dangling", () => {
  forAll({ floor: 0.6 }, ({ draw, files, schema, notes }) => {
    const plan = {
      steps: draw.some(1, 3, () => ({
        path: pathOf(generateSteps(draw)),
        commands: ["remove"],
        shared: "inline",
        emptied: "drop",
      })),
    };
    notes.push(plan);
    const project = new Project({ cwd: empty.root, plan });
    for (const [name, text] of Object.entries(files)) {
      project.setText(name, text);
      project.add(name);
    }
    const compilation = unlessRefused(() => project.compile({ strict: false }));
    // Removing an argument can leave a required one out, which only a schema tells.
    for (const { document } of compilation?.operations ?? []) {
      expect(validate(schema, document).filter(({ message }) => !/is required/.test(message))).toEqual([]);
    }
    return compilation?.rewrite().length > 0;
  });
});

const TYPE_OF = {
  Field: "fld",
  InlineFragment: "infrag",
  FragmentSpread: "fragsprd",
  FragmentDefinition: "frag",
  Argument: "arg",
  Directive: "direc",
  VariableDefinition: "var",
};
const isFragment = ({ kind }) => kind === "InlineFragment" || kind === "FragmentSpread";

/** Tries every way through every fragment. */
function naiveSelect(document, steps) {
  const fragments = new Map(document.definitions.map((one) => [one.name.value, one]));
  const childrenOf = (node) =>
    [
      node.definitions,
      node.variableDefinitions,
      node.arguments,
      node.directives,
      (node.kind === "FragmentSpread" ? fragments.get(node.name.value) : node).selectionSet?.selections,
    ].flatMap((list) => list ?? []);
  const found = new Set();
  function walk(node, [step, ...rest]) {
    if (!step) return void found.add(node);
    if (step === "...") walk(node, rest);
    for (const child of childrenOf(node)) {
      const holds =
        step !== "..." &&
        step.type.split("|").includes(child.operation ?? TYPE_OF[child.kind]) &&
        [child.name?.value, "*"].includes(step.name);
      if (holds) walk(child, rest);
      const looksThrough =
        isFragment(child) && (step.type === "fld" || (!holds && ["infrag", "fragsprd"].includes(step.type)));
      if (step === "..." || looksThrough) walk(child, [step, ...rest]);
    }
  }
  walk(document, steps);
  return [...found].map(({ loc }) => loc.start).toSorted((a, b) => a - b);
}

test("the matcher agrees with a naive one that expands every fragment", () => {
  forAll({ runs: RUNS * 2, floor: 0.45 }, ({ draw, text, notes }) => {
    const document = parse(text);
    const steps = generateSteps(draw);
    notes.push(pathOf(steps));
    const expected = naiveSelect(document, steps);
    expect(select(document, pathOf(steps)).map(({ node }) => node.loc.start)).toEqual(expected);
    return expected.length > 0;
  });
});

test("inline, extract, merge and sort keep the response and the order of a mutation's effects", () => {
  forAll({ floor: 0.83 }, ({ draw, files, schema, text, generated, notes }) => {
    const everywhere = ["//*[type=doc]", "//.../*[!leaf type=fld|infrag|frag]"];
    const steps = draw.some(1, 4, (index) =>
      draw.among([
        {
          path: draw.among(["//.../*[type=fragsprd]", "//query/.../*[type=fragsprd]", "/.../*[type=fragsprd]"]),
          commands: ["inline"],
          shared: "inline",
        },
        {
          path: `${draw.among(["{0:0}", "{1:1}", "{2:2}"])}//.../*[type=fld|infrag !leaf file=${draw.among(Object.keys(files))}]`,
          commands: [{ extract: `New${index}` }],
          shared: "edit",
        },
        { path: draw.among(everywhere), commands: ["merge"] },
        { path: draw.among(everywhere), commands: ["sort"] },
      ]),
    );
    notes.push(steps);
    const compilation = compile(files, { steps }, schema);
    // Two files can each have a match of their own for one name of extract.
    if (!compilation) return false;
    for (const { name, document } of compilation.operations) {
      expect(behaviourOf(schema, generated, document, name)).toEqual(behaviourOf(schema, generated, parse(text), name));
    }
    return compilation.rewrite().length > 0;
  });
});

test("an edit never leaks to an operation that the path does not start in", () => {
  forAll({ floor: 0.5 }, ({ draw, files, schema, notes }) => {
    const path = pathOf([{ name: "O0", type: "query|mutation" }, "...", ...generateSteps(draw).slice(-1)]);
    const plan = {
      steps: [{ path, commands: ["remove"], shared: draw.among([undefined, "inline"]), emptied: "drop" }],
    };
    notes.push(plan);
    const others = (compilation) => compilation.operations.filter(({ name }) => name !== "O0").map(({ text }) => text);
    const compilation = compile(files, plan, schema);
    if (compilation) expect(others(compilation)).toEqual(others(compile(files, {}, schema)));
    return compilation?.rewrite().length > 0;
  });
});

test("with shared: inline, no range is refused for a shared fragment", () => {
  forAll({ floor: 0.3 }, ({ draw, files, schema, notes }) => {
    const path = pathOf(["...", ...generateSteps(draw).slice(-2)]).replace(
      "//",
      draw.among(["/", "{1:1}//", "{1:3}//"]),
    );
    const plan = { steps: [{ path, commands: [({ node }) => ({ ...node })], shared: "inline" }] };
    notes.push(path);
    const { diagnostics, steps } = compile(files, plan, schema, { keepErrors: true });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    return steps[0].matches > 0;
  });
});

test("every preset is idempotent, and normalize loses no comment", () => {
  const presets = [
    "add-typename",
    "add-id",
    "strip-client",
    "strip-defer",
    "inline-fragments",
    "name-operations",
    "normalize",
    "apollo",
    "fit-schema",
  ];
  forAll({ floor: 0.88 }, ({ draw, schema, text: valid, notes }) => {
    const preset = draw.among(presets);
    const text = withWorkForPresets(draw, valid);
    notes.push(preset, text);
    const once = transform(text, preset, { schema });
    expect(transform(once, preset, { schema })).toBe(once);
    const comments = (some) => some.match(/#.*/g)?.toSorted();
    expect(comments(transform(text, "normalize"))).toEqual(comments(text));
    return once !== text;
  });
});

test("synthetic payloads are valid, with variables of the right types, and one seed gives the same ones", () => {
  forAll({ runs: RUNS / 3, floor: 1 }, ({ draw, schema, text }) => {
    const options = {
      schema,
      documents: draw.chance(70) ? text : undefined,
      count: 5,
      seed: draw.below(1000),
      mutations: true,
    };
    const { payloads } = synthesize(options);
    expect(synthesize(options).payloads).toEqual(payloads);
    for (const { query, variables } of payloads) {
      const document = parse(query);
      expect(validate(schema, document), query).toEqual([]);
      expect(
        getVariableValues(schema, document.definitions[0].variableDefinitions ?? [], variables).errors,
      ).toBeUndefined();
    }
    return true;
  });
});

/** Checks each definition of generated documents, and of one with the rarer parts of the language. */
function forAllDefinitions(assert) {
  const check = (text) => {
    parse(text, { experimentalFragmentArguments: true, noLocation: true }).definitions.forEach((one) => assert(one));
    return true;
  };
  forAll({ runs: 50, floor: 1 }, ({ text }) => check(text));
  check(`{ a } query ($a: [[Int!]]! = [[1, -2.5e3], []] @b, $c: C = { d: "", e: null } $f: F) @g { ... @h { a } ...I ... on J { a } }
    mutation @a { a(b: ["", "c", """ d \\""" """, $e, $f, G, { h: { } }, true], i: $j, k: "l") @m(n: 1) @o p: q }
    "Text" query R("Text" $s: S) { t } fragment U on V @w { x } type Y { z(a: Int): Int }
    query A($a: [[Int!]]! = [], $b: B = null, $c: Boolean = false) { a(a: $a, b: $c, c: 0) @d e @f(g: 1) ...H @i ...J k }
    mutation B($a: [I] = [{ b: -1, c: [1.5, -2e3, null], d: {} }] @e(f: G) $h: H!) @i { j(k: [$a, $h, false, -1]) ... @l { m } n }
    fragment H on V { ... on J @a { a } ... { b } c: d(e: "</script>") }`);
}

test("minified text is what graphql-js makes of the printed text", () => {
  forAllDefinitions((one) => expect(minify(one)).toBe(stripIgnoredCharacters(print(one))));
});

test("an emitted document that its user edits still has a true text, which can be overwritten", () => {
  const ast = new AstCode("$");
  const code = ast.document(buildNode(parse("query A { a }").definitions[0]));
  const { definitions, loc } = runInNewContext(`${ast.builders}${code}`);
  const [edited] = parse(String.raw`query A { a(b: ["", "c  \" d\\", e], f: " ") }`).definitions;
  definitions[0].selectionSet = edited.selectionSet;
  expect(loc.source.body).toBe(minify(edited));
  loc.source.body = "{b}";
  loc.end = 2;
  expect([loc.source.body, loc.end]).toEqual(["{b}", 2]);
});

test("emitted code builds the AST that graphql-js parses, with its minified text", () => {
  // graphql 17 leaves out empty lists.
  const plain = (ast) =>
    JSON.parse(JSON.stringify(ast, (_, value) => (value?.length === 0 && value !== "" ? undefined : value)));
  forAllDefinitions((one) => {
    const ast = new AstCode("$");
    const code = one.selectionSet ? ast.document(buildNode(one)) : ast.withTypes([one], []);
    const { definitions, loc } = runInNewContext(`${ast.builders}${code}`);
    expect(plain(definitions)).toEqual([plain(one)]);
    expect([loc.source.body, loc.end]).toEqual([minify(one), minify(one).length]);
  });
});
