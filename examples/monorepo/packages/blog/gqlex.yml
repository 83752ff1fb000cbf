steps:
  - use: ../../gqlex.yml
