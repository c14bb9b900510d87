# The web tier.
apiVersion: v1
kind: ConfigMap
metadata:
  name: web
data:
  country: "NO"
  since: 2024-01-02
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: web
  labels: &labels
    app: web
spec:
  replicas: 2 # raised for sales
  selector:
    matchLabels: *labels
  template:
    spec:
      hostNetwork: no
      containers:
      - name: web
        image: nginx:1.27
      volumes:
      - name: keys
        secret:
          secretName: keys
          defaultMode: 0644
---
apiVersion: v1
kind: Service
metadata:
  name: web
spec:
  ports:
  - port: 80
