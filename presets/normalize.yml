# Gives equivalent operations the same text. merge comes before sort, since it appends to the selection sets it joins.
steps:
  - use: name-operations
  - path: //*[type=doc]
    optional: true
    commands: [merge, sort]
