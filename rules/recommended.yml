# What a plan without "lint" gets.
lint:
  - use: no-anonymous-operations
  - use: no-deprecated
  - use: require-selections
  - use: no-duplicate-fields
  - use: unique-operation-name
  - use: unique-fragment-name
  - use: no-unused-fragments
  - use: naming-convention
  - use: selection-set-depth
