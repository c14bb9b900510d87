import type { Argument, Command, CommandGroup, Flag } from '../commands/support/command.ts';
import { groupFlags, type NamedFlag } from './flag-groups.ts';
import { GLOBAL_FLAGS } from './parse.ts';
import { createYargs } from './yargs.ts';

const WIDTH = 110;

export type HelpRow = readonly [term: string, description: string];

function argumentTerm(name: string, { optional, variadic }: Argument): string {
  const inner = variadic ? `${name}...` : name;
  return optional ? `[${inner}]` : `<${inner}>`;
}

export function usageLine(command: Command): string {
  const terms = Object.entries<Argument>(command.arguments).map(([name, argument]) => argumentTerm(name, argument));
  return ['json-cli', command.name, ...terms, '[flags]'].join(' ');
}

export function argumentRows(command: Command): HelpRow[] {
  return Object.entries<Argument>(command.arguments).map(([name, argument]) => [
    argumentTerm(name, argument),
    argument.stdin ? `${argument.describe} (default: stdin)` : argument.describe,
  ]);
}

/** The term is the flag without its dashes, as in `output <path>`. */
export function flagRow([name, flag]: NamedFlag): HelpRow {
  if (flag.type === 'boolean') return [name, flag.describe];
  const placeholder = flag.type === 'choice' ? 'choice' : flag.placeholder;
  const remarks = [
    flag.type === 'choice' && `one of ${flag.choices.join(', ')}`,
    'default' in flag && `default: ${flag.default}`,
    'required' in flag && 'required',
    flag.type === 'repeatable' && 'repeatable',
  ].filter(Boolean);
  return [
    `${name} <${placeholder}${flag.type === 'list' ? '...' : ''}>`,
    remarks.length > 0 ? `${flag.describe} (${remarks.join('; ')})` : flag.describe,
  ];
}

async function flagSection(title: string, flags: readonly NamedFlag[]): Promise<string> {
  const parser = (await createYargs()).wrap(WIDTH);
  for (const flag of flags) {
    const [term, describe] = flagRow(flag);
    parser.option(term, { describe, alias: flag[1].short, group: title });
  }
  return parser.getHelp();
}

async function argumentSection(rows: readonly HelpRow[]): Promise<string> {
  const parser = (await createYargs()).wrap(WIDTH).updateStrings({ 'Positionals:': 'Arguments:' });
  for (const [term, describe] of rows) parser.option(term, { describe, group: 'Arguments:' });
  return parser.getHelp();
}

async function commandSection({ title, commands }: CommandGroup, nameWidth: number): Promise<string> {
  const parser = (await createYargs()).wrap(WIDTH).updateStrings({ 'Positionals:': `${title}:` });
  // yargs has one list of commands, but any number of groups, and prints the names in this group without dashes.
  for (const { name, summary } of commands) {
    parser.option(name.padEnd(nameWidth), { describe: summary, group: `${title}:` });
  }
  return parser.getHelp();
}

function joinBlocks(blocks: readonly string[]): string {
  return `${blocks.filter((block) => block.trim() !== '').join('\n\n')}\n`;
}

export async function commandHelp(command: Command, all: readonly Command[]): Promise<string> {
  const { own, shared } = groupFlags(command, all);
  // Examples are not wrapped, so that they can be pasted.
  const examples = command.examples.map(({ describe, line }) => `  # ${describe}\n  ${line}`);
  return joinBlocks([
    `${command.summary}.`,
    `Usage: ${usageLine(command)}${command.aliases ? `\nAlso named: ${command.aliases.join(', ')}` : ''}`,
    `Examples:\n${examples.join('\n')}`,
    await argumentSection(argumentRows(command)),
    await flagSection('Flags:', own),
    await flagSection('Shared flags:', [...shared, ...Object.entries<Flag>(GLOBAL_FLAGS)]),
  ]);
}

export async function overviewHelp(groups: readonly CommandGroup[]): Promise<string> {
  const nameWidth = Math.max(...groups.flatMap(({ commands }) => commands.map(({ name }) => name.length)));
  const sections: string[] = [];
  for (const group of groups) sections.push(await commandSection(group, nameWidth));
  return joinBlocks([
    'A multi-tool for JSON, YAML, TOML, CSV and their schemas. It changes nothing that it was not asked to.',
    'Usage: json-cli <command> [arguments] [flags]\n       json-cli <command> --help\n       json-cli --version',
    ...sections,
    'An input is a path, an http(s) URL, or - for stdin.\nExit codes: 0 success, 1 the answer is no, 2 no answer (bad usage or bad input).',
  ]);
}
