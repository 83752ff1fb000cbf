# Removes what only the client understands. Selections go first, since their directives go with them.
steps:
  - path: //.../*[type=fld|infrag|fragsprd @client]
    optional: true
    emptied: drop
    commands: [remove]
  # A fragment with @client on its definition is emptied and not removed, so that its export stays.
  - path: //*[type=frag @client]/*[type=fld|infrag|fragsprd]
    optional: true
    shared: inline
    emptied: drop
    commands: [remove]
  - path: //.../@*[name=client|connection|nonreactive|unmask]
    optional: true
    commands: [remove]
