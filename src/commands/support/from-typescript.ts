import { resolve } from 'node:path';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { formatOfName } from '../../core/formats/detect.ts';
import type { WriteOptions } from '../../node/document-writer.ts';
import type { Arguments, Flags } from './command.ts';
import { chosenFormat, type OutputFlagValues, writeOptions } from './flags.ts';

export const typeScriptFiles = {
  'file.ts': { describe: 'The TypeScript files, which are type-checked and never run', variadic: true },
} as const satisfies Arguments;

export const typeScriptFlags = {
  project: { type: 'string', placeholder: 'file', describe: 'The tsconfig.json (default: the nearest)' },
  closed: { type: 'boolean', describe: 'Refuse the members that a type does not declare' },
} as const satisfies Flags;

/** The result is indented, and has the format of the output file's extension unless a flag names one. */
export function contractWriteOptions(flags: OutputFlagValues, inputs: readonly (string | undefined)[]): WriteOptions {
  const { output } = flags;
  if (output !== undefined && inputs.some((input) => input !== undefined && resolve(input) === resolve(output))) {
    throw new JsonKnifeError('the output would overwrite this input', { code: 'usage', place: { file: output } });
  }
  const named = output === undefined || chosenFormat(flags) ? undefined : formatOfName(output);
  return writeOptions(named ? { ...flags, to: named } : flags, true);
}
