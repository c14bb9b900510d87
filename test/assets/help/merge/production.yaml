replicas: 4
env:
  - name: LOG
    value: warn
