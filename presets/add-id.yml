# Adds id wherever the type has one and the selection set itself lacks it. The returns= predicate makes it an error to have no schema.
steps:
  - path: //.../*[type=fld|infrag|frag !leaf returns=*]
    optional: true
    commands: [{ ensure: id }]
