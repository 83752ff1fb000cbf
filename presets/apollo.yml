# What Apollo Client sends. It adds __typename first, so a field with only @client selections stays, with __typename.
steps:
  - use: add-typename
  - path: //*[type=doc]
    optional: true
    emptied: drop
    commands: [stripLocal]
