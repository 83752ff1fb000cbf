# What Apollo Client sends. It adds __typename before it strips @client selections, so a field with only those stays,
# with __typename. A fragment with only those is removed, so fragments get their __typename afterwards.
steps:
  - path: //.../*[type=fld|infrag !leaf has!=__* !@export]
    optional: true
    commands: [{ ensure: __typename }]
  - use: strip-client
  - use: add-typename
