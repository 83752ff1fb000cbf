# What the platform team wants of every package.
schema: schema.graphql
steps:
  - use: add-id
  - use: normalize
