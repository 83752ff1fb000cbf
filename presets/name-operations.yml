# Names each anonymous operation after its file. Where that name is taken, a number follows, in order of file paths.
steps:
  - path: //*[anonymous]
    optional: true
    commands: [{ rename: { to: "{file}", unique: true } }]
