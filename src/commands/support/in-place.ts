import { type ExitCode, JsonKnifeError } from '../../core/diagnostics/error.ts';
import type { Edit } from '../../core/edit/rewrite.ts';
import { sortKeys } from '../../core/value/order.ts';
import type { LazyValue } from '../../core/value/value.ts';
import { writeValue } from '../../node/document-writer.ts';
import type { EditableFile } from '../../node/editable-file.ts';
import type { ReadOptions } from '../../node/input.ts';
import { type LoadedDocument, loadLazily } from '../../node/load.ts';
import { note, warn } from '../../node/messages.ts';
import type { Flags, FlagValues } from './command.ts';
import { type OutputFlagValues, writeOptions } from './flags.ts';

export const inPlaceFlags = {
  'in-place': { type: 'boolean', short: 'i', describe: 'Rewrite the file in its own format, keeping its comments' },
} as const satisfies Flags;

export type InPlaceFlagValues = FlagValues<typeof inPlaceFlags> & OutputFlagValues & ReadOptions;

/**
 * Whether the command is to edit its file or, given --check without --output, to say whether it would. That keeps the
 * file's format and, unless the command `formats`, its layout, so the flags that choose those are refused.
 */
export function editsInPlace(flags: InPlaceFlagValues, formats = false): boolean {
  if (!flags['in-place'] && !(flags.check && flags.output === undefined)) return false;
  const layout = formats ? [] : (['pretty', 'indent'] as const);
  const clash = (['output', 'to-yaml', 'to-serialized', ...layout] as const).find((name) => flags[name]);
  if (clash === undefined) return true;
  if (!flags['in-place'])
    throw new JsonKnifeError(`--check with --${clash} needs a file to compare with`, {
      code: 'usage',
      hint: 'name one with --output',
    });
  throw new JsonKnifeError(`--in-place and --${clash} cannot be used together`, {
    code: 'usage',
    hint: clash === 'output' ? undefined : 'an edit keeps the format and layout of its file',
  });
}

/** Loads a file, edits its text to hold what `change` makes of it, proves the result, and writes or checks it. */
export async function editInPlace(
  path: string,
  flags: InPlaceFlagValues,
  change: (file: EditableFile) => Edit | Promise<Edit>,
): Promise<ExitCode> {
  const { loadEditable, saveEditable } = await import('../../node/editable-file.ts');
  const { rewrite } = await import('../../core/edit/rewrite.ts');
  const file = await loadEditable(path, flags);
  const edit = await change(file);
  const edited = await rewrite(file, flags['sort-keys'] ? { ...edit, value: sortKeys(edit.value) } : edit);
  const answer = await saveEditable(path, file, edited.file, flags.check);
  if (flags.check) return answer;
  edited.notes.forEach(note);
  const tag = edit.borrowsFrom?.find((document) => document.droppedTag)?.droppedTag;
  if (tag) warn({ message: `new values are written without YAML tags such as ${tag.name}`, place: tag.place });
  return answer;
}

/** Edits the file if the flags say so, and otherwise writes the changed value as the command's result. */
export async function editOrPrint(
  path: string,
  flags: InPlaceFlagValues,
  change: (document: LoadedDocument<LazyValue>) => Edit,
): Promise<ExitCode> {
  if (editsInPlace(flags)) return editInPlace(path, flags, change);
  const write = writeOptions(flags);
  const document = await loadLazily(path, flags);
  const { value, borrowsFrom = [] } = change(document);
  return writeValue(write, value, [document, ...borrowsFrom]);
}
