# What a plan without "lint" gets.
lint:
  - use: no-anonymous-operations
  - use: no-deprecated
  - use: require-selections
    exceptClients: [relay, houdini] # Their compilers add id.
  - use: no-duplicate-fields
  - use: unique-operation-name
  - use: unique-fragment-name
  - use: no-unused-fragments
  - use: naming-convention
    exceptClients: [relay] # Its compiler asks for names such as ProfileQuery and Profile_user.
  - use: selection-set-depth
