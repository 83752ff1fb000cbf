# One spelling for one meaning. Merging comes before sorting, since it appends to the selection sets that it joins.
steps:
  - use: name-operations
  - path: //*[type=doc]
    optional: true
    commands: [merge, sort]
