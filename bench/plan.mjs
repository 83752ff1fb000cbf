import { compilePlan, transform } from "gqlex";
import { parse, print, visit } from "graphql";

const name = (value) => ({ kind: "Name", value });
const INCLUDE = parse("{ a @include(if: true) }").definitions[0].selectionSet.selections[0].directives[0];

/** Each kind of step, with the visitor that one would write for it by hand. All keep an operation valid. */
const KINDS = [
  { on: "leaf", command: () => "remove", edit: () => null },
  {
    on: "leaf",
    command: (field) => ({ alias: `${field}_2` }),
    edit: (node, field) => ({ ...node, alias: name(`${field}_2`) }),
  },
  {
    on: "parent",
    command: (field) => ({ addChild: `${field}_type: __typename` }),
    edit(node, field) {
      const selections = [
        ...node.selectionSet.selections,
        { kind: "Field", alias: name(`${field}_type`), name: name("__typename") },
      ];
      return { ...node, selectionSet: { ...node.selectionSet, selections } };
    },
  },
  {
    on: "leaf",
    command: () => ({ addDirective: "@include(if: true)" }),
    edit: (node) => ({ ...node, directives: [INCLUDE] }),
  },
];

/**
 * A plan of `length` steps on the corpus's commonest field names, and the same as `edits` for visitors. It takes only names for which
 * a plain visitor is right, so that both give the same documents.
 */
export function planFor({ text }, length) {
  const fields = new Map();
  visit(parse(text), {
    Field(node, _key, siblings) {
      fields.set(node.name.value, fields.get(node.name.value) ?? []);
      fields.get(node.name.value).push({ node, siblings });
    },
  });
  const candidates = [...fields]
    .filter(([field]) => !field.startsWith("__"))
    .toSorted((a, b) => b[1].length - a[1].length);
  const removed = new Set();
  const suits = (kind, field, uses) =>
    uses.every(({ node, siblings }) => {
      if (kind.on === "parent") return node.selectionSet;
      const isPlain = !node.selectionSet && !node.alias && !node.arguments?.length && !node.directives?.length;
      return (
        isPlain &&
        (kind.command() !== "remove" ||
          siblings.some((one) => one.name?.value !== field && !removed.has(one.name?.value)))
      );
    });

  const chosen = Array.from({ length }, (_, index) => {
    const kind = KINDS[index % KINDS.length];
    const [[field]] = candidates.splice(
      candidates.findIndex((candidate) => suits(kind, ...candidate)),
      1,
    );
    if (kind.command() === "remove") removed.add(field);
    return { kind, field };
  });
  return {
    steps: chosen.map(({ kind, field }) => ({ path: `//.../${field}`, commands: [kind.command(field)] })),
    edits: chosen.map(({ kind, field }) => [KINDS.indexOf(kind), field]),
  };
}

export const visitorsFor = ({ edits }) =>
  edits.map(([kind, field]) => ({
    Field: { leave: (node) => (node.name.value === field ? KINDS[kind].edit(node, field) : undefined) },
  }));

export const visitAll = (document, visitors) => visitors.reduce((edited, visitor) => visit(edited, visitor), document);

export function byVisitors(texts, plan) {
  const visitors = visitorsFor(plan);
  return texts.map((text) => print(visitAll(parse(text), visitors)));
}

/** What one would write by hand for speed: one pass that looks up each field's edit. No field has two. */
export function byMergedVisitor(texts, { edits }) {
  const kinds = new Map(edits.map(([kind, field]) => [field, KINDS[kind]]));
  const visitor = { Field: { leave: (node) => kinds.get(node.name.value)?.edit(node, node.name.value) } };
  return texts.map((text) => print(visit(parse(text), visitor)));
}

export function byGqlex(texts, { steps }, schema) {
  const plan = compilePlan({ steps });
  return texts.map((text) => transform(text, plan, { schema }));
}
