# Comments and layout stay as they are.
service: billing
replicas: 3
database:
  host: db.example.com
  password: correct-horse # rotated monthly
mail:
  api_key: "demo-key-0002"
  retries: 5
