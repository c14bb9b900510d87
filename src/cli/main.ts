import { version } from '../../package.json';
import { type Command, namesOf } from '../commands/support/command.ts';
import { type ExitCode, JsonKnifeError } from '../core/diagnostics/error.ts';
import { nearest, quote } from '../core/diagnostics/words.ts';
import { writeStderr } from '../node/messages.ts';
import { writeText } from '../node/output.ts';
import { runProgram } from './boundary.ts';
import { overviewHelp } from './help.ts';
import { runCommand } from './run.ts';
import { COMMAND_GROUPS, COMMANDS } from './table.ts';

function findCommand(name: string): Command {
  const command = COMMANDS.find((candidate) => namesOf(candidate).includes(name));
  if (command) return command;
  const names = COMMANDS.flatMap(namesOf);
  const close = nearest(name, names) ?? (name.length > 2 ? names.find((known) => known.startsWith(name)) : undefined);
  throw new JsonKnifeError(`there is no command ${quote(name)}`, {
    hint: close ? `did you mean ${close}?` : 'see json-cli --help',
  });
}

async function main(argv: readonly string[]): Promise<ExitCode> {
  const [first, ...rest] = argv;
  if (argv.length === 0) {
    writeStderr(overviewHelp(COMMAND_GROUPS));
    return 2;
  }
  if (first === '--version') return writeText({}, `${version}\n`);
  if (first === 'help' || first === '--help' || first === '-h') {
    return rest.length > 0 ? runCommand(findCommand(rest[0]), ['--help']) : writeText({}, overviewHelp(COMMAND_GROUPS));
  }
  // --color is the one flag that may also come before the command.
  const leading = first === '--color' ? 2 : Number(first.startsWith('--color='));
  return runCommand(findCommand(argv[leading] ?? first), argv.toSpliced(leading, 1));
}

void runProgram(() => main(process.argv.slice(2)));
