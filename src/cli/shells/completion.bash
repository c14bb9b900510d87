_json_cli() {
  local IFS=$'\n'
  COMPREPLY=($(SHELL=bash json-cli --get-yargs-completions "${COMP_WORDS[@]:0:COMP_CWORD+1}" 2>/dev/null))
}
complete -o default -F _json_cli json-cli
