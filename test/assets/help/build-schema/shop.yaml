# Kept by hand.
openapi: 3.0.3
info: {title: Shop, version: "1.0"}

paths:
  /orders/{id}:
    get:
      parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
      responses:
        "200":
          description: One order
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'

components:
  schemas:
    Order:
      type: object
      required: [id, status]
      properties:
        id:
          type: integer # assigned by the till
        status:
          type: string
          enum: [open, sent]

        # In euros.
        total:
          type: integer
          minimum: 0
        note:
          type: string
