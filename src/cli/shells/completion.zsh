#compdef json-cli
_json_cli() {
  local -a answers
  answers=(${(f)"$(SHELL=zsh json-cli --get-yargs-completions "${(@)words[1,CURRENT]}" 2>/dev/null)"})
  if (($#answers)); then _describe json-cli answers; else _files; fi
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _json_cli "$@"; else compdef _json_cli json-cli; fi
