# Adds __typename where Apollo Client does: to every selection set but an operation's root, unless it has an
# introspection field already or its field is exported as a variable.
steps:
  - path: //.../*[type=fld|infrag|frag !leaf has!=__* !@export]
    optional: true
    commands: [{ ensure: __typename }]
