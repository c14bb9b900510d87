import { type EditableText, readEditable } from '../core/edit/editable.ts';
import { type Edit, rewrite } from '../core/edit/rewrite.ts';
import { cloneAnnotated } from '../core/value/annotations.ts';
import { sortKeys } from '../core/value/order.ts';
import { type ApplyOptions, patchDocument } from './apply.ts';
import { reporterOf } from './options.ts';
import { type ParseTextOptions, textName, textOptionsOf } from './parse.ts';
import { ValueConverter } from './values.ts';

/** How a text is read and rewritten. */
export interface RewriteOptions extends ParseTextOptions {
  /** When an anchored YAML value changes, let its aliases follow. Otherwise they keep the old value, written out. */
  readonly followAliases?: boolean;
  /** Leave new CSV cells that a spreadsheet would run as formulas as they are. */
  readonly rawCells?: boolean;
  /** Sort the keys of objects by code point. */
  readonly sortKeys?: boolean;
}

export interface EditOptions extends RewriteOptions, ApplyOptions {}

/**
 * Patches a text and changes only what has to change, so comments and layout stay. The patch is one that `apply` takes,
 * or a function from the exact value to the new one, such as `(value) => set(value, '$..image', 'app:2')`.
 */
export function edit(text: string, patch: unknown, options?: EditOptions): string;
/** The same for bytes, which keep their encoding. */
export function edit(text: Uint8Array, patch: unknown, options?: EditOptions): Uint8Array;
export function edit(text: string | Uint8Array, patch: unknown, options: EditOptions = {}): string | Uint8Array {
  const file = readEditable(textName(options), text, textOptionsOf(options));
  const converter = new ValueConverter();
  const change =
    typeof patch === 'function'
      ? { value: converter.takeAnnotated(patch(cloneAnnotated(file.value))) }
      : patchDocument(file, { value: converter.takeAnnotated(patch) }, options, true);
  const { bytes } = rewriteText(file, change, options);
  return typeof text === 'string' ? bytes.toString() : bytes;
}

/**
 * Edits a text to hold a new value, and proves that it does.
 * @internal
 */
export function rewriteText(file: EditableText, change: Edit, options: RewriteOptions): EditableText {
  const { followAliases, rawCells } = options;
  const { warn, progress } = reporterOf(options);
  const wanted = options.sortKeys ? { ...change, value: sortKeys(change.value) } : change;
  const { file: edited, notes } = rewrite(file, wanted, { followAliases, rawCells, progress });
  for (const note of notes) warn({ level: 'note', ...note });
  return edited;
}
