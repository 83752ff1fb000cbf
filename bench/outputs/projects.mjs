import { parse, print, visit } from "graphql";
import { under } from "../measure.mjs";
import { planFor } from "../plan.mjs";
import { asTemplates } from "./templates.mjs";

export const FORMS = ["files", "templates"];
export const PLANS = ["ten-steps", "ids", "inline", "fit"];

/** Returns a function that gives the project for a form of the corpus and a plan: its files, and the target to choose. */
export function projectsOf(corpus) {
  const sources = { files: under("src", corpus.files), templates: under("src", asTemplates(corpus.files)) };
  const plans = {
    "ten-steps": { steps: planFor(corpus, 10).steps },
    ids: { steps: [{ use: "add-id" }, { use: "add-typename" }] },
    inline: { steps: [{ use: "inline-fragments" }, { use: "normalize" }] },
    fit: { targets: { old: { schema: "old.graphql", steps: [{ use: "fit-schema" }] } } },
  };
  const old = olderSchema(corpus.sdl);
  return (form, plan) => ({
    form,
    isValid: corpus.isValid,
    target: plan === "fit" ? "old" : undefined,
    sources: Object.keys(sources[form]),
    files: {
      ...sources[form],
      "package.json": { type: "module" },
      "schema.graphql": corpus.sdl,
      ...(plan === "fit" && { "old.graphql": old }),
      "gqlex.json": JSON.stringify({ schema: "schema.graphql", documents: "src/**", ...plans[plan] }, null, 2),
    },
  });
}

/** The schema without every seventh field of each object type, apart from those that an interface may require. */
function olderSchema(sdl) {
  const document = parse(sdl, { noLocation: true });
  const required = new Set(
    document.definitions
      .filter(({ kind }) => kind === "InterfaceTypeDefinition")
      .flatMap(({ fields }) => fields.map(({ name }) => name.value)),
  );
  const ObjectTypeDefinition = (type) => ({
    ...type,
    fields: type.fields.filter(({ name }, index) => index % 7 !== 6 || required.has(name.value)),
  });
  return print(visit(document, { ObjectTypeDefinition }));
}
