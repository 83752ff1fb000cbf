import type { DefinitionNode } from "graphql";
import { toAst } from "../../document/ast.ts";
import { definitionOf, type SyntaxNode } from "../../document/node.ts";
import { minifyOnce } from "../../document/text/minify.ts";
import { fragmentsByName, fragmentsSpreadBy, withFragments } from "../../document/validation/batch.ts";
import type { ValidationMemo } from "../../document/validation/memo.ts";
import { hashOf, type DiskCache } from "./disk-cache.ts";

/** The file keeps at least this many hashes, and more for a project whose targets need them. */
const LEAST_KEPT = 10_000;
const KEPT_PER_DEFINITION = 4;
/** In hex digits, so 128 bits. */
const HASH_LENGTH = 32;

/**
 * The definitions that passed validation against one schema, kept on disk. Each is a hash of its text after the plan and of
 * its fragments' hashes. That is all that the result depends on, so it holds for any plan, target and file.
 */
export class PassedDefinitions implements ValidationMemo {
  readonly #cache: DiskCache;
  readonly #name: string;
  readonly #schemaKey: string;
  /** From the least to the most recently used. */
  readonly #passed: Set<string>;
  #maxDefinitionCount = 0;
  #isSaved = true;

  constructor(cache: DiskCache, name: string, schemaKey: string) {
    this.#cache = cache;
    this.#name = name;
    this.#schemaKey = schemaKey;
    this.#passed = new Set(cache.read<string[]>(name, schemaKey));
  }

  validateUnknown<Finding extends { readonly nodes: readonly SyntaxNode[] }>(
    definitions: readonly SyntaxNode[],
    validate: (definitions: readonly SyntaxNode[]) => Finding[],
  ): Finding[] {
    const fragments = fragmentsByName(definitions);
    const fragmentsOf = (definition: SyntaxNode): SyntaxNode[] => fragmentsSpreadBy(definition, fragments);
    const hashFor = fold<string>(fragmentsOf, "cycle", (definition, below) =>
      hashOf(minifyOnce(toAst<DefinitionNode>(definition)) + below.join()).slice(0, HASH_LENGTH),
    );
    const unknown = definitions.filter((one) => !this.#touch(hashFor(one)));
    if (unknown.length === 0) return [];
    const findings = validate(withFragments(unknown, definitions));
    if (findings.some(({ nodes }) => nodes.length === 0)) return findings;
    const faulty = new Set(findings.flatMap(({ nodes }) => nodes.map(definitionOf)));
    const passes = fold<boolean>(fragmentsOf, false, (one, below) => !faulty.has(one) && below.every(Boolean));
    for (const one of unknown) {
      if (!passes(one) || this.#passed.has(hashFor(one))) continue;
      this.#passed.add(hashFor(one));
      this.#isSaved = false;
    }
    return findings;
  }

  save(count: number): void {
    this.#maxDefinitionCount = Math.max(this.#maxDefinitionCount, count);
    if (this.#isSaved) return;
    this.#isSaved = true;
    const most = Math.max(LEAST_KEPT, this.#maxDefinitionCount * KEPT_PER_DEFINITION);
    for (const hash of this.#passed) if (this.#passed.size <= most || !this.#passed.delete(hash)) break;
    this.#cache.write(this.#name, this.#schemaKey, [...this.#passed]);
  }

  /** Whether the hash has passed. It then becomes the most recently used. */
  #touch(hash: string): boolean {
    return this.#passed.delete(hash) && !!this.#passed.add(hash);
  }
}

/** Computes a value for each definition once, from the values of its fragments. One in a cycle sees `inCycle`. */
function fold<Value>(
  fragmentsOf: (definition: SyntaxNode) => SyntaxNode[],
  inCycle: Value,
  compute: (definition: SyntaxNode, below: Value[]) => Value,
): (definition: SyntaxNode) => Value {
  const values = new Map<SyntaxNode, Value>();
  return function valueOf(definition): Value {
    if (!values.has(definition)) {
      values.set(definition, inCycle);
      values.set(definition, compute(definition, fragmentsOf(definition).map(valueOf)));
    }
    return values.get(definition)!;
  };
}
