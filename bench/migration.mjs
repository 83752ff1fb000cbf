import assert from "node:assert/strict";
import {
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
  parse,
  print,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { validPartOf } from "./corpus.mjs";
import { BIN, createProject, raceProcesses, show, under } from "./measure.mjs";

/** The corpus's fields, most used first. It leaves out those of an interface, and a name that is used on several types. */
function fieldsByUse({ schema, text }) {
  const uses = new Map();
  const types = new TypeInfo(schema);
  const count = ({ name }) => {
    const [owner, field] = [types.getParentType(), types.getFieldDef()];
    const known = uses.get(name.value) ?? { owner, field, count: 0, isPlain: isObjectType(owner) };
    known.isPlain &&= known.owner === owner && !owner.getInterfaces().some((one) => one.getFields()[name.value]);
    known.count++;
    uses.set(name.value, known);
  };
  visit(parse(text), visitWithTypeInfo(types, { Field: count }));
  return [...uses.values()]
    .filter(
      ({ isPlain, owner, field }) => isPlain && owner !== schema.getMutationType() && !field.name.startsWith("__"),
    )
    .toSorted((a, b) => b.count - a.count);
}

/** A changed schema and the plan that follows it: three fields become connections, three move, and four get new names. */
function migrationFor(corpus) {
  const fields = fieldsByUse(corpus);
  const leaves = fields.filter(({ field }) => isLeafType(getNamedType(field.type)));
  const objects = fields.filter((one) => !leaves.includes(one));
  const isList = ({ field }) => isListType(getNullableType(field.type));
  const lists = [...objects.filter(isList), ...objects.filter((one) => !isList(one))];
  const changes = [
    ...lists.slice(0, 3).map((one, index) => ({
      ...one,
      command: { wrap: "edges { node {} }" },
      sdl: `type List${index} { edges: [Edge${index}!]! } type Edge${index} { node: ${getNamedType(one.field.type)} }`,
      edit: (node) => ({ ...node, type: parse(`type T { f: List${index} }`).definitions[0].fields[0].type }),
    })),
    ...leaves.slice(0, 3).map((one, index) => ({
      ...one,
      command: { move: `box${index}` },
      sdl: `type Box${index} { ${print(one.field.astNode)} }`,
      edit: () => parse(`type T { box${index}: Box${index} }`).definitions[0].fields[0],
    })),
    ...leaves.slice(3, 7).map((one) => ({
      ...one,
      command: { rename: { to: `${one.field.name}Now`, keepKey: true } },
      sdl: "",
      edit: (node) => ({ ...node, name: { ...node.name, value: `${one.field.name}Now` } }),
    })),
  ];
  const edited = visit(parse(corpus.sdl), {
    FieldDefinition: (node, _key, _parent, _path, above) =>
      changes
        .find(({ owner, field }) => owner.name === above.at(-1).name.value && field.name === node.name.value)
        ?.edit(node),
  });
  return {
    sdl: [print(edited), ...changes.map(({ sdl }) => sdl)].join("\n"),
    steps: changes.map(({ owner, field, command }) => ({
      path: `//.../${owner.name}.${field.name}`,
      commands: [command],
    })),
  };
}

export function migration(whole, { rounds = 7 }) {
  // A migration fails on an operation that it touches and that was never valid.
  const corpus = validPartOf(whole);
  const { sdl, steps } = migrationFor(corpus);
  const cwd = createProject({
    ...under("src", corpus.files),
    "old.graphql": corpus.sdl,
    "new.graphql": sdl,
    "gqlex.json": { from: "old.graphql", schema: "new.graphql", documents: "src/**", steps },
  });
  const commands = [["check"], ["apply"], ["apply", "--diff"], ["migrate"]].map((args) => [BIN, ...args]);
  const [check, apply, diff, draft] = raceProcesses(cwd, commands, rounds);
  assert.match(check.outputs[0], /step 10\b/);
  assert.match(apply.outputs[0], /\bedges \{/);
  assert.match(diff.outputs[0], /^\+.*\bedges \{/m);
  assert.match(draft.outputs[0], /wrap: "edges \{ node \{\} \}"/);
  show("gqlex apply with from / gqlex check with both schemas", apply.ms, check.ms, "ms", 1);
  show("  with --diff, which also runs the project's Prettier", diff.ms, check.ms, "ms", 1);
  show("gqlex migrate with from / the same", draft.ms, check.ms, "ms", 1);
}
