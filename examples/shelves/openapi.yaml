openapi: '3.1.0'
info:
  title: Shelves
  version: '1.0.0'
servers:
  - url: http://localhost:4010
paths:
  /me:
    get:
      operationId: me
      summary: Who the caller is.
      tags:
        - users
      responses:
        '200':
          description: Success
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer: []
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
        - name: offset
          in: query
          schema:
            type: integer
            minimum: 0
            default: 0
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
          headers:
            X-Total-Count:
              description: How many shelves there are on all pages.
              required: true
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Shelf'
          x-members:
            shelves: body
            total: header X-Total-Count
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      x-input: {}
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
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: Another shelf has this name.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NameTaken'
          x-errors:
            - NameTaken
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - write
      x-input: {}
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
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: No such shelf
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '412':
          description: The shelf has changed
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - write
      x-input: {}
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
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: No such shelf
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - write
      x-input: {}
  /shelves/{id}/books:
    post:
      operationId: addBooks
      summary: Put many books on a shelf.
      tags:
        - books
      parameters:
        - name: id
          in: path
          required: true
          schema:
            $ref: '#/components/schemas/ShelfId'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Book'
              maxItems: 1000
          text/csv:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Book'
              maxItems: 1000
          application/jsonl:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Book'
              maxItems: 1000
      responses:
        '204':
          description: No content
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: No such shelf
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - write
      x-input:
        body: books
    get:
      operationId: listBooks
      summary: Export the books of a shelf.
      tags:
        - books
      parameters:
        - name: id
          in: path
          required: true
          schema:
            $ref: '#/components/schemas/ShelfId'
      responses:
        '200':
          description: Success
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Book'
            text/csv:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Book'
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: No such shelf
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - read
      x-input: {}
  /shelves/{id}/photo:
    put:
      operationId: putPhoto
      summary: Upload a photo of a shelf.
      tags:
        - photos
      parameters:
        - name: id
          in: path
          required: true
          schema:
            $ref: '#/components/schemas/ShelfId'
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                photo:
                  type: string
                  format: binary
              required:
                - photo
      responses:
        '200':
          description: Success
          content:
            application/json:
              schema:
                type: object
                properties:
                  name:
                    type: string
                  bytes:
                    type: integer
                required:
                  - name
                  - bytes
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: No such shelf
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - write
      x-input: {}
    get:
      operationId: getPhoto
      summary: Download the photo of a shelf.
      tags:
        - photos
      parameters:
        - name: id
          in: path
          required: true
          schema:
            $ref: '#/components/schemas/ShelfId'
      responses:
        '200':
          description: Success
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        '400':
          description: The request is invalid
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: No such photo
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      x-input: {}
  /changes:
    get:
      operationId: watchShelves
      summary: Follow the changes to all shelves.
      tags:
        - shelves
      responses:
        '200':
          description: Success
          content:
            text/event-stream:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    data:
                      type: string
                      contentMediaType: application/json
                      contentSchema:
                        $ref: '#/components/schemas/Change'
                  required:
                    - data
              x-item: data
        '401':
          description: The credentials are missing or wrong
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The credentials lack a scope
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        default:
          description: Another refusal, or a failure of the server
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
        - bearer:
            - read
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
  schemas:
    User:
      type: object
      properties:
        name:
          type: string
        scopes:
          type: array
          items:
            type: string
      required:
        - name
        - scopes
      x-hidden: true
    Problem:
      description: Why a request failed, as in RFC 9457. Each of the errors names a part of the request.
      type: object
      properties:
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        errors:
          type: array
          items:
            type: object
            properties:
              in:
                type: string
              pointer:
                type: string
              message:
                type: string
            required:
              - in
              - pointer
              - message
      required:
        - title
        - status
      x-problem: true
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
    NameTaken:
      description: Another shelf has this name.
      type: object
      properties:
        message:
          type: string
        existing:
          $ref: '#/components/schemas/Shelf'
      required:
        - message
        - existing
    ShelfId:
      type: integer
      minimum: 1
    Book:
      type: object
      properties:
        title:
          type: string
          minLength: 1
        pages:
          type: integer
          minimum: 1
        acquired:
          type: string
          format: date-time
          x-js-type: Date
      required:
        - title
        - pages
        - acquired
    Change:
      type: object
      properties:
        kind:
          type: string
          enum:
            - added
            - renamed
            - removed
        shelf:
          $ref: '#/components/schemas/Shelf'
      required:
        - kind
        - shelf
