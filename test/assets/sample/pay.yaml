openapi: 3.0.3
info: { title: Payments, version: '1' }
paths: {}
components:
  schemas:
    Pay:
      oneOf:
        - $ref: '#/components/schemas/Card'
        - $ref: '#/components/schemas/Bank'
      discriminator:
        propertyName: via
        mapping:
          visa: '#/components/schemas/Card'
          sepa: '#/components/schemas/Bank'
    Card:
      type: object
      required: [via, pan]
      properties:
        via: { type: string }
        pan: { type: string, pattern: '^4\d{15}$' }
    Bank:
      type: object
      required: [via, iban]
      properties:
        via: { type: string }
        iban: { type: string, pattern: '^DE\d{20}$' }
