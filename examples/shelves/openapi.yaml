openapi: '3.1.0'
info:
  title: Shelves
  version: '1.0.0'
paths:
  /shelves:
    get:
      operationId: listShelves
      summary: List the shelves.
      tags:
        - shelves
      parameters:
        - name: genre
          in: query
          description: Only the shelves of this genre.
          schema:
            $ref: '#/components/schemas/Genre'
        - name: limit
          in: query
          schema:
            type: integer
            minimum: 1
            maximum: 100
            default: 20
      responses:
        '200':
          description: Success
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Shelf'
    post:
      operationId: addShelf
      summary: Add a shelf.
      tags:
        - shelves
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                  minLength: 1
                genre:
                  $ref: '#/components/schemas/Genre'
              required:
                - name
                - genre
      responses:
        '201':
          description: The new shelf
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Shelf'
  /shelves/{id}:
    put:
      operationId: renameShelf
      summary: Rename a shelf.
      description: With `If-Match`, only if nobody has changed it since that version.
      tags:
        - shelves
      parameters:
        - name: id
          in: path
          required: true
          schema:
            $ref: '#/components/schemas/ShelfId'
        - name: If-Match
          in: header
          schema:
            type: string
          x-member-name: version
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                  minLength: 1
              required:
                - name
      responses:
        '200':
          description: Success
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Shelf'
        '404':
          description: No such shelf
        '412':
          description: The shelf has changed
    delete:
      operationId: removeShelf
      summary: Remove a shelf.
      tags:
        - shelves
      parameters:
        - name: id
          in: path
          required: true
          schema:
            $ref: '#/components/schemas/ShelfId'
      responses:
        '204':
          description: No content
        '403':
          description: The key is wrong
        '404':
          description: No such shelf
      security:
        - apiKey: []
components:
  securitySchemes:
    apiKey:
      type: apiKey
      in: header
      name: X-Key
  schemas:
    Genre:
      type: string
      enum:
        - fiction
        - history
        - science
    Shelf:
      description: A shelf of books.
      type: object
      properties:
        id:
          $ref: '#/components/schemas/ShelfId'
        name:
          type: string
          minLength: 1
        genre:
          $ref: '#/components/schemas/Genre'
        version:
          description: Goes up with each change.
          type: integer
      required:
        - id
        - name
        - genre
        - version
    ShelfId:
      type: integer
      minimum: 1
