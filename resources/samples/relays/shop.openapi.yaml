openapi: 3.1.0
info: { title: Example shop, version: '1' }
servers:
  - url: https://api.example.com
paths:
  /checkout:
    post:
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Checkout' }
      responses:
        '201': { description: The order was placed. }
  /customers/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    put:
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Customer' }
      responses:
        '200':
          description: The customer as stored.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Customer' }
    delete:
      responses:
        '204': { description: The customer was deleted. }
  /refunds:
    post:
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Refund' }
      responses:
        '202': { description: The refund was queued. }
  /products:
    get:
      parameters:
        - { name: page, in: query, schema: { type: integer } }
      responses:
        '200': { description: A page of products. }
  /baskets:
    post:
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Basket' }
      responses:
        '201': { description: The basket was made. }
  /orders/{id}:
    get:
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        '200': { description: The order. }
components:
  schemas:
    Checkout:
      type: object
      properties:
        card:
          type: object
          properties:
            number: { type: string }
            cvc: { type: string }
        customer:
          type: object
          properties:
            email: { type: string, format: email }
        basket_id: { type: string }
    Customer:
      type: object
      properties:
        full_name: { type: string }
        email: { type: string, format: email }
        newsletter: { type: boolean }
    Refund:
      type: object
      properties:
        order_id: { type: string }
        amount: { type: integer }
        iban: { type: string }
    Basket:
      type: object
      properties:
        items:
          type: array
          items:
            type: object
            properties:
              sku: { type: string }
              quantity: { type: integer }
