# yaml-language-server: $schema=deploy.schema.json
name: api
replicas: 3
volumes:
  - kind: disk
    gb: 20
  - kind: bucket
    url: s3://backups/api
