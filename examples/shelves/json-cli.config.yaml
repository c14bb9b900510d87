jobs:
  - command: gen-openapi
    file: service.ts
    base: base.yaml
    output: openapi.yaml
  - command: gen-ts
    schema: openapi.yaml
    operations: true
    output: api.ts
