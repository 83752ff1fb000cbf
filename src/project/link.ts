import { homeOf } from "../document/node.ts";
import { Program, type ProgramOptions } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";

/** An `#import` or an interpolation that leads to another document. */
export interface Link {
  readonly target: SourceDocument;
  /** The definitions that it asks for. Without them it brings the whole document. */
  readonly names?: readonly string[] | undefined;
}

type Links = ReadonlyMap<SourceDocument, readonly Link[]>;

/**
 * A program of several documents. A spread leads to the nearest fragments of its name: in its own document, in what that
 * links to, in its file, in its package, or anywhere.
 */
export function linkDocuments(
  sources: readonly SourceDocument[],
  links?: Links,
  options?: Omit<ProgramOptions, "nearest">,
): Program {
  return new Program(sources, {
    ...options,
    nearest(fragments, home) {
      const linked = links?.has(home) ? linkedFor(home, fragments[0]!.name, links) : undefined;
      const distanceTo = (other: SourceDocument): number => {
        if (other === home) return 0;
        if (linked?.has(other)) return 1;
        if (other.file === home.file) return 2;
        return other.package === home.package ? 3 : 4;
      };
      let least = 4;
      for (const fragment of fragments) least = Math.min(least, distanceTo(homeOf(fragment)));
      return fragments.filter((fragment) => distanceTo(homeOf(fragment)) === least);
    },
  });
}

/** The documents that can bring the fragment `name` to `home`, directly or through others. */
function linkedFor(home: SourceDocument, name: string, links: Links): Set<SourceDocument> {
  const reached = new Set([home]);
  for (const source of reached) {
    for (const { target, names } of links.get(source) ?? []) if (!names || names.includes(name)) reached.add(target);
  }
  return reached;
}
