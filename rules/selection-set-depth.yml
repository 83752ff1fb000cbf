# No fix: it would have to take data away. Only the first level that is too deep is reported.
vars:
  maxDepth: 7
lint:
  - id: selection-set-depth
    description: No field lies more than so many fields below an operation's root, itself included and through fragments.
    path: //.../*[depth=${maxDepth}]/*
    message: This lies deeper than ${maxDepth} fields, as {route}.
    examples:
      wrong: query Far { me { friends { friends { friends { friends { friends { friends { id } } } } } } } }
      right: query Near { me { friends { friends { friends { friends { friends { id } } } } } } }
