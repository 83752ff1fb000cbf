// Compiled against the file that gqlex/codegen generates from hero.graphql.
import {
  definePlan,
  pick,
  select,
  TransformBuilder,
  type PathTo,
  type SyntaxPath,
  type TypedDocumentNode,
  type ValueAt,
} from "gqlex";
import {
  FindPaths,
  HeroDocument,
  HeroFragmentPaths,
  HeroPaths,
  MembersPaths,
  path,
  SwappedPaths,
  UntypedPaths,
  VesselFragmentPaths,
  type FindQuery,
  type HeroQuery,
  type HeroQueryVariables,
  type SwappedQuery,
} from "./generated";

type Same<A, B> = 0 extends 1 & A ? false : [A] extends [B] ? ([B] extends [A] ? true : false) : false;
const holds = <Fact extends true>(): Fact[] => [];

HeroDocument satisfies TypedDocumentNode<HeroQuery, HeroQueryVariables>;
[
  HeroPaths.hero.toString,
  HeroPaths.hero.constructor,
  HeroPaths.hero.then,
  HeroPaths.hero.name,
] satisfies SyntaxPath<"fld">[];
[
  HeroPaths.hero.nick,
  HeroPaths.hero.job,
  HeroPaths.hero.$on.Droid.job,
  HeroFragmentPaths.nick,
] satisfies SyntaxPath<"fld">[];
HeroPaths.hero.friends.$directives.include.$args.if satisfies SyntaxPath<"arg">;
HeroPaths.$vars.all satisfies SyntaxPath<"var">;
select(HeroDocument, HeroPaths.hero.toString);
// @ts-expect-error It is not selected.
select(HeroDocument, HeroPaths.hero.friends.nick);
// @ts-expect-error No such fragment stands there.
select(HeroDocument, HeroPaths.hero.$on.Human);

new TransformBuilder()
  .alias(HeroPaths.hero.name, "label")
  .remove(HeroPaths.hero.$args.episode)
  .addChild(HeroPaths.hero, "nick")
  .build();
// @ts-expect-error An argument has no alias.
new TransformBuilder().alias(HeroPaths.hero.$args.episode, "label");
definePlan({ steps: [{ path: HeroPaths.hero.name, commands: [{ alias: "label" }, "remove", () => "keep"] }] });
definePlan({ steps: [{ path: "//query", commands: ["sort"] }, { use: "add-id" }] });
// @ts-expect-error An argument has no alias.
definePlan({ steps: [{ path: HeroPaths.hero.$args.episode, commands: [{ alias: "label" }] }] });
// @ts-expect-error Nor has one that a checked string selects.
new TransformBuilder().alias(path("//query/hero/episode[type=arg]"), "label");
new TransformBuilder()
  .wrap(HeroPaths.hero.friends, "nodes {}")
  .unwrap(HeroPaths.hero.$on.Droid)
  .move(HeroPaths.hero.name, "profile")
  .move(HeroPaths.hero.$args.episode, "where")
  .retype(HeroPaths.$vars.episode, "auto")
  .retype(HeroFragmentPaths, "Human")
  .move(path("//query/search/where[type=arg]/kinds[type=infld]"), "..")
  .rename(path("//.../Kind.SHIP[type=enum]"), "VESSEL");
// @ts-expect-error An argument has no selections to wrap.
new TransformBuilder().wrap(HeroPaths.hero.$args.episode, "nodes {}");
// @ts-expect-error A variable cannot be unwrapped.
definePlan({ steps: [{ path: HeroPaths.$vars.all, commands: ["unwrap"] }] });
// @ts-expect-error A field has no type of its own to set.
new TransformBuilder().retype(HeroPaths.hero.name, "ID");
// @ts-expect-error An enum value cannot move.
new TransformBuilder().move(path("//.../SHIP[type=enum]"), "..");
// @ts-expect-error No operation has this value.
path("//.../DROID[type=enum]");
// @ts-expect-error An input field is no field.
path("//.../kinds");

holds<Same<ValueAt<typeof HeroPaths>, HeroQuery>>();
holds<Same<ValueAt<typeof HeroPaths.hero.friends.name>, string>>();
holds<Same<ValueAt<typeof HeroPaths.hero.nick>, string | null>>();
holds<Same<ValueAt<typeof HeroPaths.hero.job>, string>>();
holds<Same<ValueAt<typeof HeroPaths.hero.pals>, ({ name: string } | null)[] | null>>();
holds<Same<ValueAt<typeof FindPaths.search.$on.Ship.length>, number>>();
holds<Same<ValueAt<typeof FindPaths.search.$on.Character>["__typename"], "Human" | "Droid">>();
export const lengths = (data: FindQuery): number[] => pick(data, FindPaths.search.length);

MembersPaths.search.$on.Ship satisfies SyntaxPath<"fragsprd">;
MembersPaths.search.$on.Droid satisfies SyntaxPath<"infrag">;
holds<Same<ValueAt<typeof MembersPaths.search.$on.Ship>["kind"], "Ship">>();
holds<Same<ValueAt<typeof MembersPaths.search.$on.Droid.job>, string>>();
holds<Same<ValueAt<typeof UntypedPaths.search.$on.Ship.length>, number>>();
holds<Same<keyof typeof MembersPaths.search.$on, "Ship" | "Human" | "Droid">>();
// @ts-expect-error Only a ship has it.
select(HeroDocument, MembersPaths.search.$on.Human.length);

declare const hero: HeroQuery;
declare const find: FindQuery;
declare const swapped: SwappedQuery;
declare const maybe: <Data>(data: Data) => Data | null | undefined;
pick(maybe(hero), HeroPaths.hero.name) satisfies string[];
pick(hero as Partial<Readonly<HeroQuery>>, HeroPaths.hero.name);
pick(hero as unknown, HeroPaths.hero.name) satisfies string[];
pick(hero as Record<string, unknown>, HeroPaths.hero.name);
pick(hero as object, HeroPaths.hero.name);
pick(hero as HeroQuery | FindQuery, HeroPaths.hero.name);
pick(JSON.parse("{}"), HeroPaths.hero.name) satisfies string[];
pick(maybe(hero) ?? {}, HeroPaths.hero.name);
pick(null, HeroPaths.hero.name);
pick({ hero: null }, HeroPaths.hero.name);
pick({ hero: { friends: [{ name: "Han" }, null] } }, HeroPaths.hero.friends.name);
pick({ ...hero, more: 1 }, HeroPaths.hero.name);
pick(hero.hero, HeroFragmentPaths.nick);
pick(find.search, VesselFragmentPaths.length);
pick(find, "//query/hero/name");
pick<typeof HeroPaths.hero.name>(hero, HeroPaths.hero.name) satisfies string[];
pick(maybe(swapped), path("//query[name=Swapped]/hero/name"));
pick({ hero: { title: "Luke" } }, path("//query[name=Swapped]/hero/name"));
pick(find, path("//.../name"));
export const anyPath = <Data, Path extends PathTo>(data: Data, to: Path): ValueAt<Path>[] => pick(data, to);
export const anyHero = <Data extends HeroQuery>(data: Data): string[] => pick(data, HeroPaths.hero.name);
export const anyData = <Data>(data: Data): string[] => pick(data, HeroPaths.hero.name);
export const several = [HeroPaths.hero.name, HeroPaths.hero.pals].map((to) => pick(hero, to));
const withoutShips = { search: [{ __typename: "Human", name: "Han" }] };
pick(withoutShips, FindPaths.search.$on.Ship.length);
export let column = HeroPaths.hero.name;
column = SwappedPaths.hero.title;
path("//query[name={file} case=pascal count>=1]/hero[depth<=1 selects=name lacks!=id !duplicate]/*[depth>1]");
path("//*[type=frag uses=1 !unsorted]");
// @ts-expect-error There is no such predicate.
path("//query/hero[dept>=1]");
definePlan({
  lint: [
    { use: "recommended", severity: { "no-deprecated": "off" }, vars: { maxDepth: 5 } },
    { id: "no-name", path: HeroPaths.hero.name, message: "No.", fix: ["remove"] },
  ],
});
// @ts-expect-error A rule needs a message.
definePlan({ lint: [{ id: "no-name", path: "//.../name" }] });

export let checked = path("//query[name=Hero]/hero/name");
checked = path("//query[name=Swapped]/hero/name");
// @ts-expect-error It has another root.
pick(find, HeroPaths.hero.name);
// @ts-expect-error
pick(maybe(find), HeroPaths.hero.name);
// @ts-expect-error
pick(find, HeroPaths);
// @ts-expect-error It lacks the key.
pick(swapped, HeroPaths.hero.nick);
// @ts-expect-error It has the key, among others than the operation's.
pick(swapped, HeroPaths.hero.name);
// @ts-expect-error
pick(hero, SwappedPaths.hero.name);
// @ts-expect-error
pick(find, MembersPaths.search.$on.Droid.job);
// @ts-expect-error It is the response, and not its data.
pick({ data: hero }, HeroPaths.hero.name);
// @ts-expect-error A fragment's data is the object that it is spread on.
pick(hero, HeroFragmentPaths.nick);
// @ts-expect-error
pick(find, path("//query[name=Hero]/hero/name"));
// @ts-expect-error
pick(find, path('//query[name="Hero"]/.../name'));
// @ts-expect-error
pick(find, path("{0:1}/query[name=Hero]/hero/name"));
// @ts-expect-error
pick(find, path("//Hero[type=query]/hero/name"));
pick(hero, path("/Hero[type=query]/hero/name"));
// @ts-expect-error The field has an alias.
pick({ hero: { name: "Luke" } }, path("//query[name=Swapped]/hero/name"));

path("//query[name=Hero]/hero/friends/name");
path("//query[name=hero] / hero / nick /");
path("/query/hero/job");
path("{1:}//query/.../name");
path("{0:12}//.../hero/.../include[type=direc]/if[type=arg]");
path("//query/hero/friends[alias=pals]/name");
path("//query/hero/*[key=pals]");
path("//query/hero/Droid[type=infrag]/job");
path("//query/hero/Hero[type=fragsprd]/nick");
path("//Hero[type=frag]/nick");
path("//query/search/*[type=fragsprd condition=Ship]/length");
path("//query/$episode");
path("//.../@include");
path("//.../Droid.job");
path("//*[type=query|mutation]/search/length");
path('//query[name=H*]/hero(note == "a/b")/name');
path("//query/hero(episode > 3)/*[deprecated][!@skip file=src/*.graphql]");
path("//*[type=doc]");
path("//anything" as string);
path("//query[name=Hero]/hero/nick");
path("//query[name=Hero]/hero/job");
// @ts-expect-error An alias is no name.
path("//query[name=Hero]/hero/pals");
// @ts-expect-error It is an argument.
path("//query[name=Hero]/hero/episode");
// @ts-expect-error Only the hero has it.
path("//query[name=Hero]/hero/friends/nick");
// @ts-expect-error A leaf has no children.
path("//query[name=Hero]/hero/name/name");
// @ts-expect-error It is a query.
path("//mutation[name=Hero]/hero");
// @ts-expect-error It is a field, and no operation.
path("//query[name=Hero]/hero") satisfies SyntaxPath<"query">;
// @ts-expect-error
path("//query[name=Hero]/hero/freinds");
// @ts-expect-error
path("//query[name=Villain]/hero");
// @ts-expect-error
path('//query[name="hero"]');
// @ts-expect-error
path("//query[name=Find]/.../job");
// @ts-expect-error
path("//.../friends/nick");
// @ts-expect-error A name is not an alias.
path("//query/hero/pals");
// @ts-expect-error
path("//query/hero/friends[alias=mates]");
// @ts-expect-error
path("//query/hero/episode");
// @ts-expect-error
path("//query/hero/name[type=arg]");
// @ts-expect-error
path("//mutation");
// @ts-expect-error
path("//query/hero[alais=x]");
// @ts-expect-error
path("//query/hero(episode > 3)/nope");
// @ts-expect-error
path("//query/...");
// @ts-expect-error
path("{3:1}//query");
// @ts-expect-error
path("{-1:}//query");
// @ts-expect-error
path("query/hero");
