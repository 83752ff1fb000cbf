# What Apollo Client sends. Its cache adds __typename before its links strip what is local, so a field whose own
# selections are all local stays, with __typename.
steps:
  - use: add-typename
  - use: strip-client
