# The web service.
metadata:
  name: web
spec:
  replicas: 3
  ports: [80, 443]
