schema: schema.graphql
documents: src/**/*.{graphql,ts}
steps:
  - path: //.../User.email
    commands:
      - rename: { to: primaryEmail, keepKey: true }
  - path: //.../legacyScore
    commands: [remove]
  - use: add-id
