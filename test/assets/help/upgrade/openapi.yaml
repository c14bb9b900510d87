openapi: 3.0.3
info: { title: Library, version: '1' }
paths:
  /books:
    get:
      responses:
        '200':
          description: The books
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Book' } }
components:
  schemas:
    Book:
      type: object
      properties:
        title: { type: string }
        author: { $ref: '#/components/schemas/Author' }
    Author:
      type: string
      nullable: true # unknown for old books
