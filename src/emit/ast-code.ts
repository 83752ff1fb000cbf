import type { ArgumentNode, DefinitionNode, VariableDefinitionNode } from "graphql";
import type { Ast } from "../document/node.ts";
import { minify, typeText } from "../document/text/minify.ts";

/**
 * The functions that emitted code builds its ASTs with, which take a fraction of the bytes of JSON. They are function
 * declarations, so that they can stand at the end of a user's module.
 *
 * Among selections, "a:b" is a field and ".A" a spread. `$A("a:b")` is `a: $b`, and `$A("a")` is `a: $a`.
 *
 * `$D` makes a document from one definition and the documents of the fragments that it spreads. Its `loc` has the
 * text, which graphql-tag reads when the document is interpolated.
 */
const BUILDERS = {
  N: 'function $N(value){return{kind:"Name",value}}',
  S: 'function $S(s){return{kind:"SelectionSet",selections:s.map(x=>x.kind?x:x[0]=="."?{kind:"FragmentSpread",name:$N(x.slice(1)),directives:[]}:$F(x))}}',
  F: 'function $F(n,s,a,d){n=n.split(":");return{kind:"Field",...n[1]&&{alias:$N(n[0])},name:$N(n.pop()),arguments:a||[],directives:d||[],...s&&{selectionSet:$S(s)}}}',
  A: 'function $A(n,value){n=n.split(":");return{kind:"Argument",name:$N(n[0]),value:value||$V(n.pop())}}',
  V: 'function $V(n){return{kind:"Variable",name:$N(n)}}',
  T: 'function $T(n){return n.endsWith("!")?{kind:"NonNullType",type:$T(n.slice(0,-1))}:n[0]=="["?{kind:"ListType",type:$T(n.slice(1,-1))}:{kind:"NamedType",name:$N(n)}}',
  W: 'function $W(n,t,v){return{kind:"VariableDefinition",variable:$V(n),type:$T(t),...v&&{defaultValue:v},directives:[]}}',
  O: 'function $O(operation,n,variableDefinitions,s){return{kind:"OperationDefinition",operation,name:$N(n),variableDefinitions,directives:[],selectionSet:$S(s)}}',
  G: 'function $G(n,t,s){return{kind:n?"FragmentDefinition":"InlineFragment",...n&&{name:$N(n)},typeCondition:$T(t),directives:[],selectionSet:$S(s)}}',
  J: 'function $J(own,all){let definitions=[],texts=[],seen=new Set,add=(d,i)=>{let n=d.definitions[i],k=n.typeCondition?n.name.value:n;seen.has(k)||(seen.add(k),definitions.push(n),texts.push(d.loc.source.texts[i]))};for(let d of own)add(d,0);for(let d of all)d.definitions.forEach((_,i)=>add(d,i));let body=texts.join("\\n");return{kind:"Document",definitions,loc:{start:0,end:body.length,source:{body,texts,name:"GraphQL request",locationOffset:{line:1,column:1}}}}}',
  D: "function $D(make,text,...all){return $J([{definitions:[make()],loc:{source:{texts:[text]}}}],all)}",
  M: "function $M(key,make){return $M[key]??=make()}",
  X: "function $X(doc,named){for(let[n,value]of named)n in doc||Object.defineProperty(doc,n,{value});return doc}",
};

type Builder = keyof typeof BUILDERS;

const CALLS = new Map(
  Object.entries(BUILDERS).map(([name, code]) => [name, code.match(/(?<=\$)[A-Z](?=\()/g) as Builder[]]),
);

/** Every builder, each as an export. */
export const EXPORTED_BUILDERS = Object.values(BUILDERS)
  .map((code) => `export ${code}\n`)
  .join("");

/** Writes definitions as JS expressions, and knows which builders those need. */
export class AstCode {
  readonly #prefix: string;
  readonly #used = new Set<Builder>();

  /** The prefix keeps the builders' names apart from those of the module that they go into. */
  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  /** The names of the builders that the expressions call. */
  get called(): string[] {
    return [...this.#used].map((name) => this.#prefix + name);
  }

  /** The declarations of those, and of the builders that they call in turn. */
  get builders(): string {
    const needed = new Set(this.#used);
    for (const name of needed) for (const other of CALLS.get(name)!) needed.add(other);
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

  #pure(name: Builder, ...parts: string[]): string {
    return `/*#__PURE__*/${this.#use(name)}(${parts.join()})`;
  }

  #use(name: Builder): string {
    this.#used.add(name);
    return this.#prefix + name;
  }

  #code(value: unknown): string {
    if (typeof value !== "object" || value === null) return literal(value);
    let code = "";
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) code += (index ? "," : "") + this.#code(value[index]);
      return `[${code}]`;
    }
    const short = this.#short(value as Ast);
    if (short) return short;
    for (const key in value) {
      const member = value[key as keyof object];
      if (key !== "loc" && member !== undefined) code += `${code && ","}${key}:${this.#code(member)}`;
    }
    return `{${code}}`;
  }

  /** A builder's call, if one can make all that the node has. */
  #short(ast: Ast): string | undefined {
    const { kind } = ast;
    if (kind === "Name") return `${this.#use("N")}(${literal(ast.value)})`;
    if (kind === "Variable") return `${this.#use("V")}("${ast.name!.value}")`;
    if (kind === "NamedType") return `${this.#use("T")}("${ast.name!.value}")`;
    if (kind === "SelectionSet") return `${this.#use("S")}(${this.#selections(ast)})`;
    if (kind === "Argument") return this.#argument(ast as ArgumentNode);
    if (ast.directives?.length || ast.description) return undefined;
    if (kind === "VariableDefinition") {
      const { variable, type, defaultValue } = ast as VariableDefinitionNode;
      const rest = defaultValue ? `,${this.#code(defaultValue)}` : "";
      return `${this.#use("W")}("${variable.name.value}","${typeText(type)}"${rest})`;
    }
    const { operation, name, typeCondition, variableDefinitions = [], selectionSet } = ast;
    if (operation && name)
      return `${this.#use("O")}("${operation}","${name.value}",${this.#code(variableDefinitions)},${this.#selections(selectionSet!)})`;
    if (!typeCondition || variableDefinitions.length > 0) return undefined;
    return `${this.#use("G")}("${name?.value ?? ""}","${typeCondition.name.value}",${this.#selections(selectionSet!)})`;
  }

  #argument({ name, value }: ArgumentNode): string {
    if (value.kind !== "Variable") return `${this.#use("A")}("${name.value}",${this.#code(value)})`;
    return `${this.#use("A")}("${name.value}${value.name.value === name.value ? "" : `:${value.name.value}`}")`;
  }

  #selections(selectionSet: object): string {
    const { selections } = selectionSet as { selections: readonly Ast[] };
    let code = "";
    for (let index = 0; index < selections.length; index++)
      code += (index ? "," : "") + this.#selection(selections[index]!);
    return `[${code}]`;
  }

  #selection(ast: Ast): string {
    const { kind, alias, name, selectionSet, arguments: given, directives } = ast;
    if (kind !== "Field") return name && !directives?.length && !given?.length ? `".${name.value}"` : this.#code(ast);
    let rest = directives?.length ? `,${this.#code(directives)}` : "";
    if (rest || given?.length) rest = `,${given?.length ? this.#code(given) : 0}${rest}`;
    if (rest || selectionSet) rest = `,${selectionSet ? this.#selections(selectionSet) : 0}${rest}`;
    const head = alias ? `"${alias.value}:${name!.value}"` : `"${name!.value}"`;
    return rest ? `${this.#use("F")}(${head}${rest})` : head;
  }
}

/** Safe within a component's script block too. */
function literal(value: unknown): string {
  return JSON.stringify(value).replaceAll("</", "<\\/");
}
