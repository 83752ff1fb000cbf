# What Apollo Client sends. It adds __typename before it strips what is local, so a field whose own selections are all
# local stays, with __typename. A fragment whose selections are all local goes, so fragments get theirs afterwards.
steps:
  - path: //.../*[type=fld|infrag !leaf has!=__* !@export]
    optional: true
    commands: [{ ensure: __typename }]
  - use: strip-client
  - use: add-typename
