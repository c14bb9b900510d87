kind: Deployment
metadata:
  name: shop
spec:
  replicas: 2 # one for each zone
  template:
    spec:
      containers:
        - name: web
          image: app:1 # set by the release job
          env:
            - {name: PORT, value: "80"}
            - {name: DEBUG, value: "1"}
        - name: proxy
          image: envoy:1.30
---
# Runs before each release.
kind: Job
metadata:
  name: migrate
spec:
  template:
    spec:
      containers:
        - name: web
          image: app:1
