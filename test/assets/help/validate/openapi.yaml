openapi: 3.0.3
info:
  title: Library
  version: 1.0.0
paths:
  /books:
    get:
      operationId: listBooks
      parameters:
        - { name: shelf, in: query, required: true, schema: { type: string } }
        - { name: limit, in: query, schema: { type: integer, format: int32, default: 20 } }
      responses:
        '200':
          description: The books on the shelf
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Book' } }
    post:
      operationId: addBook
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Book' }
      responses:
        '201':
          description: The new book
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Book' }
        4XX: { $ref: '#/components/responses/Refused' }
components:
  responses:
    Refused:
      description: Why the request was refused
      content:
        application/problem+json:
          schema: { type: object, required: [detail], properties: { detail: { type: string } } }
  schemas:
    Book:
      type: object
      required: [id, title]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        title: { type: string }
        author: { $ref: '#/components/schemas/Author' }
        price: { type: number, multipleOf: 0.01, writeOnly: true }
    Author:
      type: object
      nullable: true
      properties:
        name: { type: string }
