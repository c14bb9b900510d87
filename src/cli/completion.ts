import { type Command, defineCommand, type Flag, namesOf } from '../commands/support/command.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { quote } from '../core/diagnostics/words.ts';
import { writeText } from '../node/output.ts';
import { GLOBAL_FLAGS } from './parse.ts';

const SCRIPTS = new Map([
  ['bash', bashScript],
  ['zsh', zshScript],
]);

/** The script holds the whole table, so that a Tab does not wait for Node to start. */
export function completionCommand(commands: () => readonly Command[]): Command {
  return defineCommand({
    name: 'completion',
    summary: 'Print a completion script for bash or zsh',
    arguments: { shell: { describe: 'bash or zsh', words: [...SCRIPTS.keys()] } },
    flags: {},
    examples: [
      {
        describe: 'Complete in this bash; put the line in ~/.bashrc to keep it',
        line: 'source <(json-cli completion bash)',
      },
    ],
    async run({ shell }) {
      const script = SCRIPTS.get(shell);
      if (!script) throw new JsonKnifeError(`completion knows bash and zsh, not ${quote(shell)}`);
      return writeText({}, script(commands()));
    },
  });
}

function flagsOf(command: Command): [string, Flag][] {
  return Object.entries<Flag>({ ...command.flags, ...GLOBAL_FLAGS });
}

/** The words that a command's arguments are limited to; otherwise they are files. */
function argumentWords(command: Command): string[] {
  return Object.values(command.arguments).flatMap(({ words = [] }) => words);
}

function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function bashScript(commands: readonly Command[]): string {
  const choices = commands.flatMap((command) =>
    flagsOf(command).flatMap(([name, flag]) => {
      const patterns = namesOf(command).map((alias) => `'${alias} --${name}'`);
      return flag.type === 'choice' ? [`    ${patterns.join('|')}) words='${flag.choices.join(' ')}' ;;`] : [];
    }),
  );
  const flags = commands.map((command) => {
    const names = flagsOf(command).map(([name]) => `--${name}`);
    return `    ${namesOf(command).join('|')}) flags='${names.join(' ')}' words='${argumentWords(command).join(' ')}' ;;`;
  });
  return `_json_cli() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} flags= words=
  case \${COMP_WORDS[1]} in
${flags.join('\n')}
  esac
  case "\${COMP_WORDS[1]} $previous" in
${choices.join('\n')}
  esac
  if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then
    words='${commands.flatMap(namesOf).join(' ')} help --help --version'
  elif [[ $current == -* ]]; then
    words=$flags
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _json_cli json-cli
`;
}

function zshFlag([name, flag]: [string, Flag]): string[] {
  const description = flag.describe.replace(/[\\[\]]/g, '\\$&');
  const repeats = flag.type === 'list' || flag.type === 'repeatable' ? '*' : '';
  let value = '';
  if (flag.type === 'choice') value = `:value:(${flag.choices.join(' ')})`;
  else if (flag.type !== 'boolean')
    value = `:${flag.placeholder.replaceAll(':', '\\:')}:${flag.type === 'integer' ? ' ' : '_files'}`;
  const spellings = flag.short ? [`--${name}`, `-${flag.short}`] : [`--${name}`];
  return spellings.map((spelling) => singleQuoted(`${repeats}${spelling}[${description}]${value}`));
}

function zshScript(commands: readonly Command[]): string {
  const summaries = commands.flatMap((command) =>
    namesOf(command).map((name) => singleQuoted(`${name}:${command.summary}`)),
  );
  const cases = commands.map((command) => {
    const words = argumentWords(command);
    const label = Object.keys(command.arguments).join(' ');
    const specs = [
      ...flagsOf(command).flatMap(zshFlag),
      `'*:${label}:${words.length > 0 ? `(${words.join(' ')})` : '_files'}'`,
    ];
    return `    ${namesOf(command).join('|')})\n      _arguments \\\n        ${specs.join(' \\\n        ')} ;;`;
  });
  return `#compdef json-cli
_json_cli() {
  if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
    local -a commands=(
      ${summaries.join('\n      ')}
    )
    _describe command commands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${cases.join('\n')}
  esac
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _json_cli "$@"; else compdef _json_cli json-cli; fi
`;
}
