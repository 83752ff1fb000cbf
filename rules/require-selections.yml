vars:
  fieldName: id
lint:
  - id: require-selections
    description: The id field is selected on every type that has one.
    cases:
      - path: //.../*[type=fld|frag !leaf lacks=${fieldName}]
        message: The {kind} "{name}" does not select ${fieldName}, which its type has.
        fix: [{ ensure: "${fieldName}" }]
      # Below a union or an interface without that field, only the members can select it.
      - path: //.../*[type=fld|frag !leaf selects!=${fieldName} lacks!=${fieldName}]/*[type=infrag lacks=${fieldName}]
        message: The {kind} on {name} does not select ${fieldName}, which that type has.
        fix: [{ ensure: "${fieldName}" }]
        shared: edit
    examples:
      wrong: query Me { me { name } }
      right: query Me { me { id name } }
