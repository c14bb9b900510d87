overlay: 1.1.0
info:
  title: The public description
  version: 1.0.0
actions:
  - target: $.info
    update:
      title: Shop API
  - target: $.paths[?@.get["x-internal"]]
    remove: true
