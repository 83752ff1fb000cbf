# Turns every spread into an inline fragment.
steps:
  - path: //.../*[type=fragsprd]
    optional: true
    commands: [inline]
