name: json-cli
description: Check JSON, YAML and TOML files against their schemas, or run any other json-cli command
branding:
  icon: check-circle
  color: green
inputs:
  args:
    description: >-
      The command and its arguments. Quotes group words as in a shell, but nothing is expanded. If it is empty, the
      action only puts json-cli on the PATH of later steps.
    default: validate --auto . --format github
  working-directory:
    description: The folder to run in
    default: .
runs:
  using: composite
  steps:
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        JSON_CLI_ARGS: ${{ inputs.args }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh"
