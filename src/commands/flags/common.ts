// This folder holds the flags that several commands share, with the checks of their combinations. Start here, with those
// for reading and writing. `from-table.ts` makes flags of a job's table of options.

import { contradiction, isGiven } from '../../api/files/write-options.ts';
import { READ_OPTIONS, WRITE_OPTIONS } from '../../api/parse.ts';
import type { Flags, FlagValues } from '../support/command.ts';
import { flagsOf } from './from-table.ts';

export { chosenFormat, noteUnusedCellFlags, refuseUnlessJson, writeOptions } from '../../api/files/write-options.ts';

/** Their values are a loader's `ReadOptions`. */
export const inputFlags = {
  ...flagsOf(READ_OPTIONS),
  'no-header': { type: 'boolean', describe: 'Read and write CSV without a header, each row as an array' },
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

/** For a command that answers the documents of a stream one by one. Its value is one of the `OutputOptions`. */
export const unbufferedFlag = {
  unbuffered: { type: 'boolean', describe: "Print each document's result as it comes, as at a terminal" },
} as const satisfies Flags;

/** For a command that writes documents; see `writeOptions`. */
export const outputFlags = {
  ...flagsOf(WRITE_OPTIONS),
  'to-yaml': { type: 'boolean', describe: 'The same as --to yaml' },
  'to-serialized': { type: 'boolean', describe: 'The same as --to serialized' },
  ...fileFlags,
} as const satisfies Flags;

export type OutputFlagValues = FlagValues<typeof outputFlags>;

/** Refuses a flag beside any of the others, where one of them could not do what it says. */
export function refuseTogether<F extends object>(
  flags: F,
  flag: keyof F & string,
  others: readonly (keyof F & string)[],
): void {
  const clash = isGiven(flags[flag]) ? others.find((other) => isGiven(flags[other])) : undefined;
  if (clash) throw contradiction(`--${flag}`, `--${clash}`);
}
