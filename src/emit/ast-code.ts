import type { DefinitionNode, FieldNode } from "graphql";
import { minify } from "../document/text/minify.ts";

/**
 * The functions that emitted code builds its ASTs with, which take a fraction of the bytes of JSON. They are function
 * declarations, so that they can stand at the end of a user's module.
 *
 * `$D` makes a document from one definition and the documents of the fragments that it spreads. Its `loc` has the
 * text, which graphql-tag reads when the document is interpolated.
 */
const BUILDERS = {
  N: 'function $N(value){return{kind:"Name",value}}',
  S: 'function $S(s){return{kind:"SelectionSet",selections:s.map(x=>x.kind?x:$F(x))}}',
  F: 'function $F(n,s,a,d){n=n.split(":");return{kind:"Field",...n[1]&&{alias:$N(n[0])},name:$N(n.pop()),arguments:a||[],directives:d||[],...s&&{selectionSet:$S(s)}}}',
  A: 'function $A(n,value){return{kind:"Argument",name:$N(n),value}}',
  V: 'function $V(n){return{kind:"Variable",name:$N(n)}}',
  T: 'function $T(n){return{kind:"NamedType",name:$N(n)}}',
  J: 'function $J(own,all){let definitions=[],texts=[],seen=new Set,add=(d,i)=>{let n=d.definitions[i],k=n.typeCondition?n.name.value:n;seen.has(k)||(seen.add(k),definitions.push(n),texts.push(d.loc.source.texts[i]))};for(let d of own)add(d,0);for(let d of all)d.definitions.forEach((_,i)=>add(d,i));let body=texts.join("\\n");return{kind:"Document",definitions,loc:{start:0,end:body.length,source:{body,texts,name:"GraphQL request",locationOffset:{line:1,column:1}}}}}',
  D: "function $D(make,text,...all){return $J([{definitions:[make()],loc:{source:{texts:[text]}}}],all)}",
  M: "function $M(key,make){return $M[key]??=make()}",
  X: "function $X(doc,named){for(let[n,value]of named)n in doc||Object.defineProperty(doc,n,{value});return doc}",
};

/** Writes definitions as JS expressions, and knows which builders those need. */
export class AstCode {
  readonly #prefix: string;
  readonly #used = new Set<keyof typeof BUILDERS>();

  /** The prefix keeps the builders' names apart from those of the module that they go into. */
  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  get builders(): string {
    const needed = new Set(this.#used);
    for (const name of needed)
      for (const [, other] of BUILDERS[name].matchAll(/\$([A-Z])\(/g)) needed.add(other as "N");
    return [...needed]
      .toSorted()
      .map((name) => `${BUILDERS[name].replaceAll("$", () => this.#prefix)}\n`)
      .join("");
  }

  /** A document of the definition and of the documents that these expressions give. It is dropped if it is not used. */
  document(definition: DefinitionNode, text: string, fragments: readonly string[]): string {
    return this.#pure("D", `()=>(${this.#code(definition)})`, literal(text), ...fragments);
  }

  /** A document of the first definitions of `own`, and then of all that `all` holds. */
  joined(own: readonly string[], all: readonly string[]): string {
    return this.#pure("J", `[${own.join()}]`, `[${all.join()}]`);
  }

  /** Gives the same object each time, as a tag does for the same text. Hooks render without end if it does not. */
  once(key: number, code: string): string {
    return this.#pure("M", String(key), `()=>(${code})`);
  }

  /** A document of type definitions, and of all that `all` holds. */
  withTypes(definitions: readonly DefinitionNode[], all: readonly string[]): string {
    const types = definitions.map((definition) => this.document(definition, minify(definition), []));
    return this.joined([...types, ...all], all);
  }

  /** graphql-tag/loader has the named exports on the default export too. */
  withMembers(document: string, members: readonly (readonly [name: string, code: string])[]): string {
    return this.#pure("X", document, `[${members.map(([name, code]) => `["${name}",${code}]`).join()}]`);
  }

  #pure(name: keyof typeof BUILDERS, ...parts: string[]): string {
    return `/*#__PURE__*/${this.#call(name, ...parts)}`;
  }

  #call(name: keyof typeof BUILDERS, ...parts: string[]): string {
    this.#used.add(name);
    return `${this.#prefix}${name}(${parts.join()})`;
  }

  #code(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.#code(item)).join()}]`;
    if (typeof value !== "object" || value === null) return literal(value);
    const node = value as { kind: string; name: { value: string }; value: unknown; selections: FieldNode[] };
    switch (node.kind) {
      case "Name":
        return this.#call("N", JSON.stringify(node.value));
      case "Variable":
      case "NamedType":
        return this.#call(node.kind === "Variable" ? "V" : "T", `"${node.name.value}"`);
      case "Argument":
        return this.#call("A", `"${node.name.value}"`, this.#code(node.value));
      case "SelectionSet":
        return this.#call("S", this.#selections(node.selections));
    }
    let members = "";
    for (const key in node) {
      const member = node[key as keyof typeof node];
      if (key !== "loc" && member !== undefined) members += `${members && ","}${key}:${this.#code(member)}`;
    }
    return `{${members}}`;
  }

  #selections(selections: readonly FieldNode[]): string {
    const parts = selections.map((selection) => {
      if (selection.kind !== "Field") return this.#code(selection);
      const { alias, name, selectionSet, arguments: given, directives } = selection;
      const head = `"${alias ? `${alias.value}:` : ""}${name.value}"`;
      if (!selectionSet && !given?.length && !directives?.length) return head;
      const rest = [
        selectionSet ? this.#selections(selectionSet.selections as FieldNode[]) : "0",
        given?.length ? this.#code(given) : "0",
        directives?.length ? this.#code(directives) : "0",
      ];
      while (rest.at(-1) === "0") rest.pop();
      return this.#call("F", head, ...rest);
    });
    return `[${parts.join()}]`;
  }
}

/** Safe within a component's script block too. */
function literal(value: unknown): string {
  return JSON.stringify(value).replaceAll("</", "<\\/");
}
