function __json_cli_complete
    set -l current (commandline -ct)
    set -lx SHELL fish
    set -l answers (json-cli --get-yargs-completions (commandline -opc) "$current" 2>/dev/null)
    if set -q answers[1]
        printf '%s\n' $answers
    else
        __fish_complete_path "$current"
    end
end
complete -c json-cli -f -a '(__json_cli_complete)'
