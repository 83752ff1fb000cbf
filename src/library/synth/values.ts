import {
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
  type GraphQLType,
} from "graphql";
import { isOneOf } from "../../document/schema-types.ts";
import type { Random } from "./random.ts";

const MAX_LEVELS = 3;

/** Makes JSON values for input types. */
export class Values {
  /** The custom scalars for which the plan has no value, and which got a string. */
  readonly guessed = new Set<string>();
  readonly #random: Random;
  readonly #scalars: Readonly<Record<string, unknown>>;

  constructor(random: Random, scalars: Readonly<Record<string, unknown>>) {
    this.#random = random;
    this.#scalars = scalars;
  }

  of(wrapped: GraphQLType, level = 0): unknown {
    const random = this.#random;
    const type = getNullableType(wrapped);
    if (isListType(type)) {
      return Array.from({ length: level < MAX_LEVELS ? 1 + random.below(2) : 0 }, () =>
        this.of(type.ofType, level + 1),
      );
    }
    if (Object.hasOwn(this.#scalars, type.name)) return random.among([this.#scalars[type.name]].flat());
    if (isEnumType(type)) return random.among(type.getValues()).name;
    if (isInputObjectType(type)) {
      const all = Object.values(type.getFields());
      const flat = all.filter((field) => !isInputObjectType(field.type));
      const fields = isOneOf(type)
        ? [random.among(level >= MAX_LEVELS && flat.length > 0 ? flat : all)]
        : all.filter(
            (field) => isRequiredInputField(field) || (level < MAX_LEVELS && random.below(all.length + 1) < 2),
          );
      return Object.fromEntries(fields.map((field) => [field.name, this.of(field.type, level + 1)]));
    }
    if (type.name === "Int") return 1 + random.below(20);
    if (type.name === "Float") return random.below(10_000) / 100;
    if (type.name === "Boolean") return random.chance(50);
    if (type.name === "ID") return String(1 + random.below(1000));
    if (type.name !== "String") this.guessed.add(type.name);
    return random.below(36 ** 5).toString(36);
  }
}
