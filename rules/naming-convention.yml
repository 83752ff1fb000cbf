# No fix: code passes variables by their names, and imports generated hooks and types by those of definitions.
vars:
  operationCase: pascal
  fragmentCase: pascal
  variableCase: camel
lint:
  - id: naming-convention
    description: Names use a consistent letter case, and have no prefix or suffix such as Query that generated code adds.
    cases:
      - path: //*[type=query|mutation|subscription name=Query*|Mutation*|Subscription*|Get*]
        message: The name "{name}" must not start with Query, Mutation, Subscription or Get.
      - path: //*[type=query|mutation|subscription name=*Query|*Mutation|*Subscription]
        message: The name "{name}" must not end in Query, Mutation or Subscription.
      - path: //*[type=query|mutation|subscription !anonymous case!=${operationCase}]
        message: The name "{name}" is not in ${operationCase} case.
      - path: //*[type=frag name=Fragment*|*Fragment]
        message: The name "{name}" must not start or end with Fragment.
      - path: //*[type=frag case!=${fragmentCase}]
        message: The name "{name}" is not in ${fragmentCase} case.
      - path: //.../$*[case!=${variableCase}]
        message: The variable "{name}" is not in ${variableCase} case.
    examples:
      wrong: query getVersion { version }
      right: query Version { version }
