import type { CommandFunction } from "../commands/function.ts";
import { COMMANDS, type ArgumentOf, type CommandName, type SuitedBy } from "../commands/table.ts";
import type { PathTo } from "../path/syntax-path.ts";
import type { Plan, Step, StepOptions, UseStep } from "../plan/plan.ts";

/** A method for each command. Each takes the path, the command's argument if it has one, and the step's options. */
type CommandMethods = {
  [Name in CommandName]: (
    path: PathTo<SuitedBy<Name>>,
    ...rest: ArgumentOf<Name> extends void
      ? [options?: StepOptions]
      : [argument: ArgumentOf<Name>, options?: StepOptions]
  ) => TransformBuilder;
};

class Steps {
  readonly #steps: Step[] = [];

  /** Adds a step that runs a preset or another plan. */
  use(plan: string | Plan, options?: Omit<UseStep, "use">): this {
    return this.step({ use: plan, ...options });
  }

  /** Adds a step whose command is a function. */
  run(path: PathTo, command: CommandFunction, options?: StepOptions): this {
    return this.step({ path, commands: [command], ...options } as Step);
  }

  /** Adds a step as a plan file has it. */
  step(step: Step): this {
    this.#steps.push(step);
    return this;
  }

  build(): Plan {
    return { steps: [...this.#steps] };
  }
}

function withCommands(): typeof Steps {
  class Builder extends Steps {}
  for (const [name, { argument }] of Object.entries(COMMANDS)) {
    function addStep(this: Steps, path: PathTo, ...rest: unknown[]): Steps {
      const command = argument ? { [name]: rest.shift() } : name;
      return this.step({ path, commands: [command], ...(rest[0] as StepOptions) } as Step);
    }
    Object.defineProperty(Builder.prototype, name, { value: addStep, writable: true, configurable: true });
  }
  return Builder;
}

/** A plan under construction, with a method for each command. */
export interface TransformBuilder extends Steps, CommandMethods {}

/**
 * Builds a plan with a step for each call. Its methods are named as the commands.
 *
 * @example
 * const plan = new TransformBuilder().remove("//query/me/email").addChild("//query/me", "name").build();
 * transform("{ me { id email } }", plan); // "{ me { id name } }"
 */
export const TransformBuilder = /* @__PURE__ */ withCommands() as new () => TransformBuilder;
