openapi: 3.0.3
info:
  title: Pets
paths:
  /pets/{id}:
    get:
      paramters: []
      responses:
        "200":
          description: The pet
