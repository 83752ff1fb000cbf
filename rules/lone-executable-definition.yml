# No fix: gqlex creates no files, and code imports these.
lint:
  - id: lone-executable-definition
    description: Each file or template holds one operation or one fragment.
    path: //*[type=doc count>1]
    message: This document holds more than one operation or fragment.
    examples:
      wrong: query Me { me { id } } query Version { version }
      right: query Me { me { id } }
