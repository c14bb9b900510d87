openapi: 3.1.0
info:
  title: Shop
  version: 1.0.0
paths:
  /orders:
    get:
      summary: List the orders
  /debug:
    get:
      x-internal: true
