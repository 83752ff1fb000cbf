lint:
  - id: no-anonymous-operations
    description: Each operation has a name.
    path: //*[anonymous]
    message: This {kind} has no name.
    fix: [{ rename: { to: "{file}", unique: true } }]
    examples:
      wrong: "{ version }"
      right: query Version { version }
