import type { ChangeOptions } from '../../api/files/change.ts';
import { ALIAS_OPTIONS } from '../../api/parse.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import type { ReadOptions } from '../../node/input/input.ts';
import { note } from '../../node/output/messages.ts';
import type { Flags, FlagValues } from '../support/command.ts';
import { chosenFormat, type OutputFlagValues, refuseTogether, writeOptions } from './common.ts';
import { type WalkFlagValues, walkOptions } from './files.ts';
import { flagsOf } from './from-table.ts';

/** Their values are `RewriteFileOptions`. */
export const inPlaceFlags = {
  'in-place': { type: 'boolean', short: 'i', describe: 'Rewrite the file in its own format, keeping its comments' },
  preview: { type: 'boolean', describe: 'Write nothing; print what -i would change as a unified diff' },
  preserve: { type: 'boolean', describe: 'Print the text that -i would write, with its format and comments' },
} as const satisfies Flags;

/** For a command that changes values. Their values are `EditFileOptions`. */
export const editFlags = {
  ...inPlaceFlags,
  ...flagsOf(ALIAS_OPTIONS),
} as const satisfies Flags;

export type InPlaceFlagValues = FlagValues<typeof inPlaceFlags> &
  Partial<FlagValues<typeof editFlags>> &
  OutputFlagValues &
  ReadOptions & { readonly unbuffered?: boolean };

/**
 * Whether the command is to edit the text of its file: to write it, preview it, print it or, given --check without
 * --output, to say whether it would change. An edit keeps the file's format and, unless the command `formats`, its
 * layout, so the flags that choose those are refused.
 */
export function editsInPlace(flags: InPlaceFlagValues, formats = false): boolean {
  const asked = (['in-place', 'preview', 'preserve'] as const).find((name) => flags[name]);
  if (!asked && !(flags.check && flags.output === undefined)) {
    if (flags['follow-aliases']) note({ message: '--follow-aliases has no effect without --in-place' });
    return false;
  }
  if (flags.unbuffered) note({ message: '--unbuffered has no effect on an edit, which reads its whole input first' });
  refuseTogether(flags, 'preserve', ['in-place', 'preview']);
  const layout = formats ? undefined : (['pretty', 'indent'] as const).find((name) => flags[name]);
  const hasOutput = flags.output !== undefined && !flags.preserve;
  const clash = hasOutput ? '--output' : (chosenFormat(flags)?.flag ?? (layout && `--${layout}`));
  if (clash === undefined) return true;
  if (!asked) {
    throw new JsonKnifeError(`--check with ${clash} needs a file to compare with`, {
      code: 'usage',
      hint: 'name one with --output',
    });
  }
  throw new JsonKnifeError(`--${asked} and ${clash} cannot be used together`, {
    code: 'usage',
    hint: hasOutput ? undefined : 'an edit keeps the format and layout of its file',
  });
}

/** Returns how a command that changes values is to read its files, and whether it edits them or prints the result. */
export function changeOptions(flags: InPlaceFlagValues & WalkFlagValues): ChangeOptions {
  return { ...flags, walk: walkOptions(flags, true), write: editsInPlace(flags) ? undefined : writeOptions(flags) };
}
