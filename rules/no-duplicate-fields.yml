lint:
  - id: no-duplicate-fields
    description: No field, argument or variable is listed twice.
    path: //.../*[type=fld|arg|var duplicate]
    message: The {kind} "{name}" repeats the one at {first}.
    fix: [dedupe]
    examples:
      wrong: query Me { me { id name name } }
      right: query Me { me { id name } }
