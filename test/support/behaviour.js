import { executeSync } from "graphql";

/** The response, and the order in which a mutation's resolvers ran, for every value of the conditions. */
export function behaviourOf(schema, { fields }, document, operationName) {
  return [0, 1, 2, 3].map((bits) => {
    const effects = [];
    const fieldResolver = (source = "", args, _, { fieldName, parentType, path }) => {
      if (parentType.name === "Mutation") effects.push(path.key);
      const value = `${source}/${fieldName}${args.n ?? ""}${args.m ?? ""}`;
      return fields[parentType.name][fieldName] === "Int" ? value.length : value;
    };
    const typeResolver = (value) => "ABC"[[...value].reduce((sum, character) => sum + character.charCodeAt(0), 0) % 3];
    const variableValues = {
      on: bits > 1,
      off: bits % 2 === 0,
      n: 7,
      m: 3,
      hide: bits === 1,
      on2: bits > 1,
      off2: bits % 2 === 0,
      n2: 7,
    };
    return {
      ...executeSync({ schema, document, operationName, variableValues, fieldResolver, typeResolver }),
      effects,
    };
  });
}
