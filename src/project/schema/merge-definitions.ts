import { isExecutableDefinitionNode, type DefinitionNode, type NameNode } from "graphql";

type Member = { readonly name?: NameNode; readonly operation?: string };

const LISTS = ["fields", "values", "types", "interfaces", "operationTypes"] as const;

/** Folds extensions and repeated definitions into one definition each. Of two members with one name, the later wins. */
export function mergeSchemaDefinitions(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const merged = new Map<string, Record<string, unknown>>();
  const hasSchemaDefinition = definitions.some(({ kind }) => kind === "SchemaDefinition");
  // Code Generator takes `extend type` for an interface too.
  const interfaces = new Set(
    definitions.flatMap((one) => (one.kind === "InterfaceTypeDefinition" ? one.name.value : [])),
  );
  for (const definition of definitions) {
    if (isExecutableDefinitionNode(definition)) continue;
    const key = (definition.kind.startsWith("Directive") ? "@" : "") + ((definition as Member).name?.value ?? "");
    const own =
      definition.kind === "ObjectTypeExtension" && interfaces.has(key) ? "InterfaceTypeExtension" : definition.kind;
    // Without a schema definition the roots are found by their names, and an extension must leave that so.
    const kind = key || hasSchemaDefinition ? own.replace("Extension", "Definition") : own;
    const next: Record<string, unknown> = { ...definition, kind };
    const earlier = merged.get(key);
    if (earlier?.kind === kind && !key.startsWith("@")) {
      // Only the lists of its kind: `packType` would take an empty `fields` in place of an enum's values.
      for (const list of LISTS.filter((one) => earlier[one] ?? next[one])) {
        const members = [earlier[list] ?? [], next[list] ?? []].flat() as Member[];
        next[list] = [...new Map(members.map((member) => [member.name?.value ?? member.operation, member])).values()];
      }
      next.directives = [earlier.directives ?? [], next.directives ?? []].flat();
      next.description ??= earlier.description;
    }
    merged.set(key, next);
  }
  return [...merged.values()] as unknown as DefinitionNode[];
}
