# Copyright the authors
---
kind: Service # first
ports: [80]
---
# The deployment
kind: Deployment
labels: &labels
  app: web
selector: *labels
...
--- # inline
- a
--- plain
---
