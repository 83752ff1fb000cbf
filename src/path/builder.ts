import { fail } from "../diagnostics/diagnostic.ts";
import { OPERATION_TYPES, type NodeType } from "../document/node.ts";
import { parsePath } from "./parser.ts";
import type { SyntaxPath } from "./syntax-path.ts";

/**
 * Builds a path step by step. A step without a name takes any node of its type. Every call gives a new builder.
 *
 * @example
 * const path = new SyntaxBuilder().query("Me").anyDepth().field("email").build();
 * String(path); // "//query[name=Me]/.../email"
 */
export class SyntaxBuilder<Type extends NodeType = NodeType> {
  #range = "";
  #slashes = "//";
  #steps: readonly string[] = [];

  document(): SyntaxBuilder<"doc"> {
    return this.#typed("doc");
  }

  query(name?: string): SyntaxBuilder<"query"> {
    return this.#operation("query", name);
  }

  mutation(name?: string): SyntaxBuilder<"mutation"> {
    return this.#operation("mutation", name);
  }

  subscription(name?: string): SyntaxBuilder<"subscription"> {
    return this.#operation("subscription", name);
  }

  fragment(name?: string): SyntaxBuilder<"frag"> {
    return this.#typed("frag", name);
  }

  inlineFragment(typeCondition?: string): SyntaxBuilder<"infrag"> {
    return this.#typed("infrag", typeCondition);
  }

  fragmentSpread(name?: string): SyntaxBuilder<"fragsprd"> {
    return this.#typed("fragsprd", name);
  }

  field(name?: string, alias?: string): SyntaxBuilder<"fld"> {
    // As a first step, the bare name would mean the operations.
    const test = this.#steps.length === 0 && OPERATION_TYPES.includes(name as NodeType) ? `"${name}"` : nameTest(name);
    return this.#then(test + (alias === undefined ? "" : `[alias=${nameTest(alias)}]`));
  }

  directive(name?: string): SyntaxBuilder<"direc"> {
    return this.#then(`@${nameTest(name)}`);
  }

  variable(name?: string): SyntaxBuilder<"var"> {
    return this.#then(`$${nameTest(name)}`);
  }

  argument(name?: string): SyntaxBuilder<"arg"> {
    return this.#typed("arg", name);
  }

  inputField(name?: string): SyntaxBuilder<"infld"> {
    return this.#typed("infld", name);
  }

  enumValue(name?: string): SyntaxBuilder<"enum"> {
    return this.#typed("enum", name);
  }

  /** `...`: any number of steps, also none. */
  anyDepth(): SyntaxBuilder {
    return this.#then("...");
  }

  /** Adds predicates to the last step, written as between its brackets. */
  where(predicates: string): SyntaxBuilder<Type> {
    return this.#copy([...this.#steps.slice(0, -1), `${this.#steps.at(-1) ?? ""}[${predicates}]`]);
  }

  /** Selects the first match in each file. */
  first(): SyntaxBuilder<Type> {
    return this.#copy(this.#steps, "", "/");
  }

  /** Selects all matches, which is the default. */
  all(): SyntaxBuilder<Type> {
    return this.#copy(this.#steps, "", "//");
  }

  /** Selects matches `from` to `to` in each file, from 0 and inclusive. Either may be left out. */
  range(from?: number, to?: number): SyntaxBuilder<Type> {
    return this.#copy(this.#steps, `{${from ?? ""}:${to ?? ""}}`, "//");
  }

  build(): SyntaxPath<Type> {
    return parsePath(this.#range + this.#slashes + this.#steps.join("/"));
  }

  #operation<Next extends NodeType>(type: Next, name?: string): SyntaxBuilder<Next> {
    if (this.#steps.length > 0) return this.#typed(type, name);
    return this.#then(name === undefined ? type : `${type}[name=${nameTest(name)}]`);
  }

  #typed<Next extends NodeType>(type: Next, name?: string): SyntaxBuilder<Next> {
    return this.#then(`${nameTest(name)}[type=${type}]`);
  }

  #then<Next extends NodeType>(step: string): SyntaxBuilder<Next> {
    return this.#copy([...this.#steps, step]);
  }

  #copy<Next extends NodeType>(
    steps: readonly string[],
    range = this.#range,
    slashes = this.#slashes,
  ): SyntaxBuilder<Next> {
    const copy = new SyntaxBuilder<Next>();
    copy.#steps = steps;
    copy.#range = range;
    copy.#slashes = slashes;
    return copy;
  }
}

function nameTest(name = "*"): string {
  if (!/^[_A-Za-z*][\w*]*$/.test(name)) {
    fail("path-syntax", `${JSON.stringify(name)} is not a name.`, {
      remedy: "Use letters, digits, _ and the wildcard *.",
    });
  }
  return name;
}
