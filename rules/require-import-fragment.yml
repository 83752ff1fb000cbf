# No fix: an import brings a whole file, and a server refuses the fragments in it that the operation does not use.
lint:
  - id: require-import-fragment
    description: Each spread fragment is defined in the same file, imported or interpolated.
    path: //.../*[type=fragsprd condition=* !imported]
    message: The fragment "{name}" is neither in this file nor imported.
    examples:
      wrong:
        me.graphql: query Me { me { ...Card } }
        card.graphql: fragment Card on User { id }
      right:
        me.graphql: |-
          #import "./card.graphql"
          query Me { me { ...Card } }
        card.graphql: fragment Card on User { id }
