# Settings of the checkout service
name: checkout
workers: 4 # one for each core

defaults: &defaults
  timeout: 30
  retries: 2

routes:
- <<: *defaults
  path: /cart
- <<: *defaults
  path: /pay
  timeout: 60
