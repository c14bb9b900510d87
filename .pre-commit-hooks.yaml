- id: json-cli-validate
  name: validate against a schema
  description: Check files against the schema in `args`, or else against the schema that each names for itself
  entry: json-cli validate
  args: [--auto]
  language: node
  files: \.(json|jsonc|jsonl|ndjson|ya?ml)$

- id: json-cli-pretty-print
  name: pretty-print JSON
  description: Indent JSON files in place, keeping their comments
  entry: json-cli pretty-print --in-place
  language: node
  files: \.jsonc?$
