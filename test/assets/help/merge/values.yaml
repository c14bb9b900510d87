# Defaults
replicas: 1
env:
  - name: LOG
    value: debug
  - name: PORT
    value: "80"
