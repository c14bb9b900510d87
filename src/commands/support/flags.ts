import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { quote } from '../../core/diagnostics/words.ts';
import { FORMATS } from '../../core/formats/document.ts';
import type { OutputStyle, WriteOptions } from '../../node/document-writer.ts';
import type { Flags, FlagValues } from './command.ts';

/** Their values are a loader's `ReadOptions`. */
export const inputFlags = {
  from: { type: 'choice', choices: FORMATS, describe: 'Read input in this format, whatever its name or content' },
  strict: { type: 'boolean', describe: 'Refuse comments, trailing commas, repeated keys and legacy encodings' },
} as const satisfies Flags;

/** For a command that writes text. Their values are `OutputOptions`. */
export const fileFlags = {
  output: {
    type: 'string',
    short: 'o',
    placeholder: 'path',
    describe: 'Write to this file, replacing it only on success',
  },
  check: { type: 'boolean', describe: 'Write nothing; exit 1 if the file would change' },
} as const satisfies Flags;

/** For a command that writes documents; see `writeOptions`. */
export const outputFlags = {
  pretty: { type: 'boolean', describe: 'Indent by four spaces' },
  indent: { type: 'string', placeholder: 'n|tab', describe: 'Indent by this many spaces, or by a tab' },
  'to-yaml': { type: 'boolean', describe: 'Write YAML' },
  'to-serialized': { type: 'boolean', describe: 'Write PHP serialization' },
  'sort-keys': { type: 'boolean', describe: 'Sort object keys by code point' },
  ...fileFlags,
} as const satisfies Flags;

export type OutputFlagValues = FlagValues<typeof outputFlags>;

const MAX_INDENT = 16;

export function writeOptions(flags: OutputFlagValues): WriteOptions {
  refuseTogether(flags, 'to-serialized', ['to-yaml', 'indent']);
  let format: OutputStyle['format'] = 'json';
  if (flags['to-yaml']) format = 'yaml';
  if (flags['to-serialized']) format = 'serialized';
  const fallback = flags.pretty && format === 'json' ? '    ' : '';
  const indent = flags.indent === undefined ? fallback : parseIndent(flags.indent, format);
  return { output: flags.output, check: flags.check, style: { format, indent, sortKeys: flags['sort-keys'] } };
}

export function parseIndent(text: string, format: OutputStyle['format']): string {
  if (text === 'tab' && format === 'json') return '\t';
  const [least, most] = format === 'yaml' ? [2, 9] : [0, MAX_INDENT];
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return ' '.repeat(Number(text));
  const wanted = `a number from ${least} to ${most}${format === 'yaml' ? ' for YAML' : ' or "tab"'}`;
  throw new JsonKnifeError(`--indent takes ${wanted}, not ${quote(text)}`);
}

function isGiven(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
}

/** Refuses a flag beside any of the others, where one of them could not do what it says. */
export function refuseTogether<F extends object>(
  flags: F,
  flag: keyof F & string,
  others: readonly (keyof F & string)[],
): void {
  const clash = isGiven(flags[flag]) ? others.find((other) => isGiven(flags[other])) : undefined;
  if (clash) throw new JsonKnifeError(`--${flag} and --${clash} cannot be used together`);
}
