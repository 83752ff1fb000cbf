# For a server without incremental delivery: everything comes in the first response.
steps:
  - path: //.../@*[name=defer|stream]
    optional: true
    commands: [remove]
