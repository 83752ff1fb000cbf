# No fix: code may use a fragment without a spread, to read from a cache.
lint:
  - id: no-unused-fragments
    description: Each fragment is spread somewhere in the project.
    path: //*[type=frag uses=0]
    message: Nothing spreads the fragment "{name}".
    examples:
      wrong: query Me { me { id } } fragment Card on User { id }
      right: query Me { me { ...Card } } fragment Card on User { id }
