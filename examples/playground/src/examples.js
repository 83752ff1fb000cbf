const SCHEMA = `type Query {
  me: User
}

type User {
  id: ID!
  name: String
  email: String @deprecated(reason: "Use primaryEmail.")
  primaryEmail: String
  avatar(size: Int): Image
  friends(first: Int): [User!]!
}

type Image {
  url: String!
  width: Int
}
`;

const DOCUMENT = `query Profile($size: Int) {
  me {
    name
    email
    friends(first: 3) {
      ...Card
    }
  }
}

fragment Card on User {
  email
  avatar(size: $size) {
    url
  }
}
`;

function example(path, command, document = DOCUMENT) {
  return { path, document, schema: SCHEMA, plan: `steps:\n  - path: ${path}\n    commands:\n      - ${command}\n` };
}

const CONNECTIONS = `${SCHEMA.replace("friends(first: Int): [User!]!", "friends(first: Int): Users!")}
type Users {
  edges: [UserEdge!]!
}

type UserEdge {
  node: User!
}
`;

export const EXAMPLES = {
  "Migrate a field": {
    path: "//.../User.email",
    document: DOCUMENT,
    schema: SCHEMA,
    plan: `steps:
  - path: //.../User.email
    commands:
      - rename: { to: primaryEmail, keepKey: true }
  - path: //query/me/friends/avatar
    commands: [remove]
  - use: add-id
`,
  },
  "A list becomes a connection": {
    path: "//.../User.friends/email",
    document: DOCUMENT,
    schema: CONNECTIONS,
    from: SCHEMA,
    plan: `from: old.graphql
steps:
  - path: //.../User.friends
    commands:
      - wrap: "edges { node {} }"
`,
  },
  "Input fields and enum values": {
    ...example(
      "//.../Format.JPG[type=enum]",
      "rename: JPEG",
      "query Pictures($other: Format) {\n  pictures(where: { formats: [JPG, PNG, $other] })\n}\n",
    ),
    schema: `type Query {
  pictures(where: Where): [String!]!
}

input Where {
  formats: [Format]
}

enum Format {
  JPG @deprecated(reason: "Use JPEG.")
  JPEG
  PNG
}
`,
  },
  addChild: example("//query/me", "addChild: id"),
  addSibling: example("//.../url", "addSibling: width"),
  duplicate: example("//query/me/name", "duplicate: 2"),
  remove: example("//.../url", "remove"),
  rename: example("//query/$size", "rename: pixels"),
  alias: example("//query/me/friends", "alias: pals"),
  replace: example("//query/me/email", "replace: id primaryEmail"),
  ensure: example("//.../*[!leaf]", "ensure: id"),
  addDirective: example("//.../avatar", 'addDirective: "@include(if: $withPhotos)"'),
  setArgument: example("//.../friends(first < 10)", 'setArgument: "first: $count"'),
  inline: example("//.../Card[type=fragsprd]", "inline"),
  extract: example("//.../avatar", "extract: Photo"),
  wrap: example("//query/me", 'wrap: "friends {}"'),
  unwrap: example("//query/me/friends", "unwrap", "{\n  me {\n    id\n    friends {\n      name\n    }\n  }\n}\n"),
  move: example("//query/me/name", "move: friends", "{\n  me {\n    name\n    friends {\n      id\n    }\n  }\n}\n"),
  retype: example("//query/$size", 'retype: "Int!"'),
  merge: example("//query", "merge", "{\n  me {\n    id\n  }\n  me {\n    name\n    id\n  }\n}\n"),
  sort: example("//*[type=doc]", "sort"),
  fit: example("//query", "fit", "query Me($zone: String) {\n  me {\n    name\n    localTime(zone: $zone)\n  }\n}\n"),
  fill: example("//query/me", "fill: 2", "query Me {\n  me { }\n}\n"),
};
