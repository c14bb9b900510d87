import type { Argument, Command, Flag } from '../commands/support/command.ts';
import { fillLines } from '../core/diagnostics/words.ts';
import { GLOBAL_FLAGS } from './parse.ts';
import type { CommandGroup } from './table.ts';

const WIDTH = 100;
const MAX_TERM_WIDTH = 32;

export type Row = readonly [term: string, description: string];

export function argumentTerm(name: string, { optional, variadic }: Argument): string {
  const inner = variadic ? `${name}...` : name;
  return optional ? `[${inner}]` : `<${inner}>`;
}

export function usageLine(command: Command): string {
  const terms = Object.entries<Argument>(command.arguments).map(([name, argument]) => argumentTerm(name, argument));
  return ['json-cli', command.name, ...terms, '[flags]'].join(' ');
}

export function argumentRows(command: Command): Row[] {
  return Object.entries<Argument>(command.arguments).map(([name, argument]) => [
    argumentTerm(name, argument),
    argument.stdin ? `${argument.describe} (default: stdin)` : argument.describe,
  ]);
}

export function flagRow([name, flag]: readonly [string, Flag]): Row {
  const names = flag.short ? `-${flag.short}, --${name}` : `--${name}`;
  if (flag.type === 'boolean') return [names, flag.describe];
  const value = flag.type === 'choice' ? flag.choices.join('|') : flag.placeholder;
  const remarks = [
    'default' in flag && `default: ${flag.default}`,
    'required' in flag && 'required',
    flag.type === 'repeatable' && 'repeatable',
  ].filter(Boolean);
  return [
    `${names} <${value}${flag.type === 'list' ? '...' : ''}>`,
    remarks.length > 0 ? `${flag.describe} (${remarks.join(', ')})` : flag.describe,
  ];
}

function section(title: string, rows: readonly Row[], termWidth = widestTerm(rows)): string[] {
  if (rows.length === 0) return [];
  const margin = `\n${' '.repeat(termWidth + 4)}`;
  const lines = rows.map(([term, description]) => {
    const lead = term.length > termWidth ? term + margin : term.padEnd(termWidth + 2);
    return `  ${lead}${fillLines(description.split(' '), WIDTH - termWidth - 4).join(margin)}`;
  });
  return [`${title}:\n${lines.join('\n')}`];
}

function widestTerm(rows: readonly Row[]): number {
  return Math.max(0, ...rows.map(([term]) => term.length).filter((length) => length <= MAX_TERM_WIDTH));
}

export function commandHelp(command: Command): string {
  const examples = command.examples.map(({ describe, line }) => `  # ${describe}\n  ${line}`);
  const blocks = [
    `${command.summary}.`,
    `Usage: ${usageLine(command)}${command.aliases ? `\nAlso named: ${command.aliases.join(', ')}` : ''}`,
    ...section('Arguments', argumentRows(command)),
    ...section('Flags', Object.entries<Flag>({ ...command.flags, ...GLOBAL_FLAGS }).map(flagRow)),
    `Examples:\n${examples.join('\n')}`,
  ];
  return `${blocks.join('\n\n')}\n`;
}

export function overviewHelp(groups: readonly CommandGroup[]): string {
  const rowsOf = ({ commands }: CommandGroup): Row[] => commands.map(({ name, summary }) => [name, summary]);
  const termWidth = widestTerm(groups.flatMap(rowsOf));
  const blocks = [
    'A multi-tool for JSON and YAML that changes nothing it was not asked to.',
    'Usage: json-cli <command> [arguments] [flags]\n       json-cli <command> --help\n       json-cli --version',
    ...groups.flatMap((group) => section(group.title, rowsOf(group), termWidth)),
    'An input is a path, an http(s) URL, or - for stdin.\nExit codes: 0 success, 1 the answer is no, 2 no answer (bad usage or bad input).',
  ];
  return `${blocks.join('\n\n')}\n`;
}
