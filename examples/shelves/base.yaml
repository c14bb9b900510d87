info:
  title: Shelves
  version: 1.0.0
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-Key }
