# No fix: it would have to take data away. Only the first level that is too deep is reported.
vars:
  maxDepth: 7
lint:
  - id: selection-set-depth
    description: No field is nested deeper than the limit, counting through fragments.
    path: //.../*[depth=${maxDepth}]/*
    message: This lies deeper than ${maxDepth} fields, as {route}.
    examples:
      wrong: query Far { me { friends { friends { friends { friends { friends { friends { id } } } } } } } }
      right: query Near { me { friends { friends { friends { friends { friends { id } } } } } } }
