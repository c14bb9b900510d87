openapi: 3.0.3
info: { title: Shop, version: '1' }
paths:
  /orders:
    get:
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
      responses:
        '200':
          description: The orders
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Order' } }
    delete:
      responses:
        '204': { description: All gone }
components:
  schemas:
    Order:
      type: object
      required: [status]
      properties:
        status: { type: string, enum: [open, paid] }
