- id: json-cli-validate
  name: validate against a schema
  description: Check files against the schema in `args`, or else against the schema that is found for each
  entry: json-cli validate --allow-none
  args: [--auto]
  language: node
  files: \.(json[c5l]?|ndjson|ya?ml|toml)$
  require_serial: true

- id: json-cli-pretty-print
  name: pretty-print JSON
  description: Indent JSON files in place, keeping their comments
  entry: json-cli pretty-print --in-place
  language: node
  files: \.jsonc?$
