lint:
  - id: no-deprecated
    description: No deprecated field, argument, input field or enum value is used.
    path: //.../*[type=fld|arg|infld|enum deprecated]
    message: 'The {kind} "{name}" is deprecated: {reason}'
    severity: warning
    fix: migrate
    examples:
      wrong: query Me { me { id email } }
      right: query Me { me { id primaryEmail } }
