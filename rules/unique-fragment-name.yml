# No fix: only a person knows which of the two each spread means.
lint:
  - id: unique-fragment-name
    description: No two fragments of a package have the same name.
    path: //*[type=frag duplicate]
    message: The name "{name}" is taken by the fragment at {first}.
    examples:
      wrong: fragment Card on User { id } fragment Card on Shop { id }
      right: fragment UserCard on User { id } fragment ShopCard on Shop { id }
