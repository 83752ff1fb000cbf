import fc from "fast-check";

/** Draws one choice after another, so that generating reads as plain code. A failing case shrinks by its choices. */
export const choices = fc
  .array(fc.nat(9999), { minLength: 400, maxLength: 400 })
  .map((numbers) => new Choices(numbers));

class Choices {
  #numbers;
  #next = 0;

  constructor(numbers) {
    this.#numbers = numbers;
  }

  /** The same choices from the start, since fast-check may run a case again. */
  again() {
    return new Choices(this.#numbers);
  }

  below(bound) {
    // fast-check favours small and extreme numbers, which the position spreads out again.
    const position = this.#next++;
    return (((this.#numbers[position % this.#numbers.length] + position) * 2654435761) >>> 8) % bound;
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  among(items) {
    return items[this.below(items.length)];
  }

  some(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}

const TYPES = ["A", "B", "C"];
export const LEAVES = ["id", "p", "q"];
export const LINKS = ["x", "y"];

/** Three object types behind one interface, linked at random. A field's name tells whether it is a leaf. */
export function generateSchema(draw) {
  const fields = { Node: { id: "ID" } };
  for (const type of [...TYPES, "Query", "Mutation"]) {
    fields[type] = { id: "ID", p: "Int" };
    if (draw.chance(70)) fields[type].q = "String";
    for (const link of LINKS) fields[type][link] = draw.among([...TYPES, "Node"]);
  }
  const body = (type) =>
    Object.entries(fields[type])
      .map(([name, result]) => `${name}${name === "id" ? "" : "(n: Int, m: Int)"}: ${result}`)
      .join(" ");
  const head = (type) =>
    type === "Node" ? "interface Node" : `type ${type}${TYPES.includes(type) ? " implements Node" : ""}`;
  return {
    fields,
    sdl: Object.keys(fields)
      .map((type) => `${head(type)} { ${body(type)} }`)
      .join("\n"),
  };
}

/** Operations and fragments over several files, in a careless layout. Most are valid. */
export function generateFiles(draw, { fields }) {
  const fragments = [];
  const gap = () =>
    draw.among([" ", " ", ",", "\n  ", "\n  ", ", ", ",\n  ", " # note\n  ", "\n  # above\n  ", "\r\n\t"]);

  function selections(type, depth, used) {
    const conditions = type === "Node" ? TYPES : TYPES.includes(type) ? [type, "Node"] : [type];
    const variable = (name) => (used.add(name), `$${name}`);
    const directive = () =>
      draw.chance(15) ? ` @${draw.among(["skip", "include"])}(if: ${variable(draw.among(["on", "off"]))})` : "";
    const items = draw.some(1, 4, () => {
      const fitting = fragments.filter((fragment) => conditions.includes(fragment.type));
      if (fitting.length > 0 && draw.chance(30)) {
        const fragment = draw.among(fitting);
        for (const name of fragment.used) used.add(name);
        return `...${fragment.name}${directive()}`;
      }
      if (depth > 0 && draw.chance(type === "Node" ? 60 : 15)) {
        const condition = draw.chance(80) ? draw.among(conditions) : undefined;
        return `...${condition ? ` on ${condition}` : ""}${directive()} ${selections(condition ?? type, depth - 1, used)}`;
      }
      const name = draw.among(Object.keys(fields[type]).filter((one) => depth > 0 || LEAVES.includes(one)));
      const head = name !== "id" && draw.chance(25) ? `${name}_n: ${name}(n: ${variable("n")}${gap()}m: 1)` : name;
      return head + directive() + (LINKS.includes(name) ? ` ${selections(fields[type][name], depth - 1, used)}` : "");
    });
    return `{${gap()}${items.map((item) => item + gap()).join("")}}`;
  }

  const files = { "a.graphql": "", "b.graphql": "", "c.graphql": "" };
  draw.some(0, 5, (index) => {
    const fragment = {
      name: `F${index}`,
      type: draw.among([...TYPES, "Node", "Node", "Query", "Mutation"]),
      used: new Set(),
    };
    files[draw.among(["b.graphql", "c.graphql"])] +=
      `fragment ${fragment.name} on ${fragment.type} ${selections(fragment.type, 2, fragment.used)}\n`;
    fragments.push(fragment);
  });
  draw.some(1, 3, (index) => {
    const used = new Set();
    const type = draw.among(["Query", "Query", "Mutation"]);
    const body = selections(type, 3, used);
    const variables = [...used].map((name) => `$${name}: ${name === "n" ? "Int" : "Boolean!"}`).join(gap());
    files[draw.among(["a.graphql", "b.graphql"])] +=
      `${type.toLowerCase()} O${index}${variables && `(${variables})`} ${body}\n`;
  });
  return files;
}

/** Adds what only some presets act on: client fields, @defer, fields that the schema lacks and an anonymous operation. */
export function withWorkForPresets(draw, text) {
  const additions = ["local: id @client", "... @defer { id }", "unknown"];
  return text.replace(" O0", "").replaceAll("{", () => (draw.chance(40) ? `{ ${draw.among(additions)} ` : "{"));
}

/** The steps of a path, each "..." or { name, type }. */
export function generateSteps(draw) {
  const start = draw.among([
    ["..."],
    ["..."],
    [{ name: "*", type: "query|mutation" }],
    [{ name: "O0", type: "query|mutation" }],
    [{ name: "*", type: "frag" }],
  ]);
  const middle = draw.some(0, 2, () =>
    draw.among(["...", ...[...LINKS, "*"].map((name) => ({ name, type: "fld" })), { name: "*", type: "fragsprd" }]),
  );
  const fields = [...LEAVES, ...LINKS, "*"].map((name) => ({ name, type: "fld" }));
  const others = ["infrag", "fragsprd", "arg", "direc", "var"].map((type) => ({ name: "*", type }));
  return [...start, ...middle, draw.among([...fields, ...fields, ...others])];
}

export const pathOf = (steps) =>
  `//${steps.map((step) => (step === "..." ? step : `${step.name}[type=${step.type}]`)).join("/")}`;

const COMMANDS = {
  fld: [
    "remove",
    "remove",
    "sort",
    "merge",
    { addSibling: "id" },
    { addSibling: "z: x { id }" },
    { alias: "z" },
    { alias: null },
    { rename: "p" },
    { rename: { to: "q", keepKey: true } },
    { replace: "id __typename" },
    { duplicate: 1 },
    { setArgument: "m: $m" },
    { addDirective: "@skip(if: $hide)" },
    { move: "x" },
    { move: ".." },
  ],
  infrag: [
    "remove",
    "sort",
    "merge",
    { rename: "Node" },
    { ensure: "id" },
    { extract: "New" },
    { addSibling: "id" },
    "unwrap",
    { wrap: "... on A {}" },
    { retype: "Node" },
  ],
  fragsprd: [
    "remove",
    "inline",
    "inline",
    { duplicate: 1 },
    { replace: "id" },
    { rename: "F0" },
    { move: "... on Node" },
  ],
  arg: ["remove", { rename: "m" }, { replace: "n: 2" }],
  direc: ["remove", { rename: "skip" }, { setArgument: "if: true" }],
  var: ["remove", { rename: "{name}2" }, { retype: "auto" }, { retype: "Int!" }],
};

/** A leaf refuses these, so it gets them less often. */
const FOR_SELECTION_SETS = [
  { ensure: "p" },
  { addChild: "id" },
  { extract: "New{name}" },
  { fill: 2 },
  { wrap: "x {}" },
  "unwrap",
];

function generateCommand(draw, { name, type }) {
  return draw.among(type === "fld" && draw.chance(LINKS.includes(name) ? 35 : 5) ? FOR_SELECTION_SETS : COMMANDS[type]);
}

export function generatePlan(draw) {
  const steps = draw.some(1, 3, () => {
    if (draw.chance(15)) return { use: draw.among(["normalize", "add-id", "add-typename", "inline-fragments"]) };
    // Half of all generated paths match nothing, and their last step alone nearly always does.
    const whole = generateSteps(draw);
    const path = draw.chance(60) ? ["...", whole.at(-1)] : whole;
    return {
      path: pathOf(path).replace("//", draw.among(["//", "//", "//", "/", "{1:2}//"])),
      commands: draw.some(1, draw.chance(40) ? 2 : 1, () => generateCommand(draw, path.at(-1))),
      optional: true,
      shared: draw.among([undefined, "edit", "inline", "inline"]),
      emptied: draw.among([undefined, "drop"]),
    };
  });
  return { steps };
}
