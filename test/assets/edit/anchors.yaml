# Build jobs
image: &image 'node:20' # pinned
paths: &paths [src, test]

# What every job starts from
base: &base
  image: *image
  # seconds
  timeout: 30
  env: &env
    CI: 'true'
    ROLE: !Ref Role # from the stack

extra: &extra {retries: 2, timeout: 90}

jobs:
  # The quick one
  lint:
    <<: *base # shared
    script: npm run lint
  test:
    name: Test
    <<: [*base, *extra]
    timeout: 60
    paths: *paths
  deploy: *base
  notify: {<<: *extra, env: *env}
steps:
- &first
  run: &script |
    make
    make check
- *first
- run: *script
