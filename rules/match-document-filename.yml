# No fix: code imports the file by its name, and generated code by the definition's. Each file is reported once.
lint:
  - id: match-document-filename
    description: A .graphql file is named after its operations, or after its only fragment.
    cases:
      - path: /*[type=query|mutation|subscription !anonymous name!={file} file=*.graphql|*.gql]
        message: The {kind} "{name}" is not named after its file, which gives {file}.
      - path: //*[type=doc count=1 file=*.graphql|*.gql]/*[type=frag name!={file}]
        message: The {kind} "{name}" is not named after its file, which gives {file}.
    examples:
      wrong: { my-profile.graphql: "query Me { me { id } }" }
      right: { my-profile.graphql: "query MyProfile { me { id } }" }
