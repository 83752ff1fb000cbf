schema: schema.graphql
documents: src/**
steps:
  # The server is retiring Note.body. The components keep reading `body`.
  - path: //.../Note.body
    commands:
      - rename: { to: text, keepKey: true }
  - use: add-id
