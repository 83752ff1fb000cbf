# No fix: code imports generated hooks and types by the operation's name.
lint:
  - id: unique-operation-name
    description: No two operations of a package have the same name.
    path: //*[type=query|mutation|subscription duplicate]
    message: The name "{name}" is taken by the operation at {first}.
    examples:
      wrong: query Me { me { id } } query Me { version }
      right: query Me { me { id } } query Version { version }
