/** It writes a node's parts with blanks between them, and then keeps only those blanks that part two tokens. */
const PRINTER = String.raw`function $Q(definition){
  let heads={FragmentDefinition:"fragment",FragmentSpread:"...",InlineFragment:"...",Directive:"@",Variable:"\x24"},
  wrap=(open,n,close="")=>(n=text(n))&&open+n+close,
  text=n=>!n?"":n.map?n.map(text).join(" ")
    :n.values?"["+text(n.values)+"]"
    :n.fields||n.selections?"{"+text(n.fields||n.selections)+"}"
    :n.kind=="StringValue"?JSON.stringify(n.value)
    :/Name\b|Value/.test(n.kind)?""+(n.value??null)
    :n.kind=="ListType"?"["+text(n.type)+"]"
    :n.kind=="NonNullType"?text(n.type)+"!"
    :[n.operation??heads[n.kind],wrap("",n.alias,":"),text(n.name??n.variable),
      wrap("(",n.arguments??n.variableDefinitions,")"),wrap(":",n.value??n.type),wrap("=",n.defaultValue),
      wrap("on ",n.typeCondition),text(n.directives),text(n.selectionSet)].join(" ");
  return text(definition).replace(/("(?:\\.|[^"\\])*"|\w+)( +(?=[\w."-]))?| /g,(_,word="",gap)=>gap?word+" ":word)
}`.replace(/\n */g, "");

/**
 * The functions that emitted code builds its ASTs with, which take a fraction of the bytes of JSON. They are function
 * declarations, so that they can stand at the end of a user's module.
 *
 * Among selections, "a:b" is a field and ".A" a spread. `$A("a:b")` is `a: $b`, and `$A("a")` is `a: $a`.
 *
 * `$D` makes a document from one definition and the documents of the fragments that it spreads. Its `loc` has the
 * text, which graphql-tag reads when the document is interpolated. That is seldom, so a bundle does not carry it where
 * `$Q` can print it then: for a named definition without strings, `$Q` gives what `minify` does.
 */
const BUILDERS = {
  N: 'function $N(value){return{kind:"Name",value}}',
  S: 'function $S(s){return{kind:"SelectionSet",selections:s.map(x=>x.kind?x:x[0]=="."?{kind:"FragmentSpread",name:$N(x.slice(1)),directives:[]}:$F(x))}}',
  F: 'function $F(n,s,a,d){n=n.split(":");return{kind:"Field",...n[1]&&{alias:$N(n[0])},name:$N(n.pop()),arguments:a||[],directives:d||[],...s&&{selectionSet:$S(s)}}}',
  A: 'function $A(n,value){n=n.split(":");return{kind:"Argument",name:$N(n[0]),value:value||$V(n.pop())}}',
  V: 'function $V(n){return{kind:"Variable",name:$N(n)}}',
  L: 'function $L(k,value){return{kind:k+"Value",value}}',
  R: 'function $R(n,a){return{kind:"Directive",name:$N(n),arguments:a||[]}}',
  T: 'function $T(n){return n.endsWith("!")?{kind:"NonNullType",type:$T(n.slice(0,-1))}:n[0]=="["?{kind:"ListType",type:$T(n.slice(1,-1))}:{kind:"NamedType",name:$N(n)}}',
  W: 'function $W(n,t,v){return{kind:"VariableDefinition",variable:$V(n),type:$T(t),...v&&{defaultValue:v},directives:[]}}',
  O: 'function $O(operation,n,variableDefinitions,s){return{kind:"OperationDefinition",operation,name:$N(n),variableDefinitions,directives:[],selectionSet:$S(s)}}',
  G: 'function $G(n,t,s){return{kind:n?"FragmentDefinition":"InlineFragment",...n&&{name:$N(n)},typeCondition:$T(t),directives:[],selectionSet:$S(s)}}',
  Q: PRINTER,
  J: 'function $J(own,all=own){let definitions=[],texts=[],seen=new Set,add=(d,i)=>{let n=d.definitions[i],k=n.typeCondition?n.name.value:n;seen.has(k)||(seen.add(k),definitions.push(n),texts.push(d.loc.source.texts[i]))};for(let d of own)add(d,0);for(let d of all)d.definitions.forEach((_,i)=>add(d,i));let body,end,text=()=>body??=definitions.map((n,i)=>texts[i]||$Q(n)).join("\\n");return{kind:"Document",definitions,loc:{start:0,get end(){return end??text().length},set end(n){end=n},source:{get body(){return text()},set body(t){body=t},texts,name:"GraphQL request",locationOffset:{line:1,column:1}}}}}',
  D: "function $D(make,text,...all){return $J([{definitions:[make()],loc:{source:{texts:[text]}}}],all)}",
  M: "function $M(key,make){return $M[key]??=make()}",
  X: "function $X(doc,named){for(let[n,value]of named)n in doc||Object.defineProperty(doc,n,{value});return doc}",
};

export type Builder = keyof typeof BUILDERS;

/** Every builder, each as an export. */
export const EXPORTED_BUILDERS = Object.values(BUILDERS)
  .map((code) => `export ${code}\n`)
  .join("");

/** The declarations of some builders and of those that they call in turn, with a prefix in place of `$`. */
export function declarationsOf(builders: Iterable<Builder>, prefix: string): string {
  const needed = new Set(builders);
  for (const name of needed) for (const other of BUILDERS[name].match(/(?<=\$)[A-Z]/g)!) needed.add(other as Builder);
  return [...needed]
    .toSorted()
    .map((name) => `${BUILDERS[name].replaceAll("$", () => prefix)}\n`)
    .join("");
}
