name: api
replcas: 3
volumes:
  - kind: disk
    gb: ten
