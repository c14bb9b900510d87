# yaml-language-server: $schema=../../../schemas/config.schema.json
jobs:
  - command: gen-ts
    schema: address.schema.json
    output: generated/address.ts
  - command: gen-ts
    schema: order.schema.json
    output: generated/order.ts
    guards: true
