# No fix: code may import the fragment or its type, and a client that masks data needs the spread.
lint:
  - id: no-one-place-fragments
    description: No fragment is spread exactly once.
    path: //*[type=frag uses=1]
    message: The fragment "{name}" is spread in only one place.
    examples:
      wrong: query Me { me { ...Card } } fragment Card on User { id }
      right: query Me { me { id } }
