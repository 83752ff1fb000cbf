# Adds id wherever the type has one and none is selected. It needs a schema, which returns= makes sure of.
steps:
  - path: //.../*[type=fld|infrag|frag !leaf returns=*]
    optional: true
    commands: [{ ensure: id }]
