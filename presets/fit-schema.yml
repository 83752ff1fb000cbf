# Drops what the schema lacks, and the operations that have nothing left.
steps:
  - path: //*[type=doc]
    optional: true
    emptied: drop
    commands: [fit]
