import { type EditableText, readEditable } from '../core/edit/editable.ts';
import { filterEdit } from '../core/edit/filter.ts';
import { type Edit, rewrite } from '../core/edit/rewrite.ts';
import { editingFilter } from '../core/jq/editing.ts';
import { cloneAnnotated } from '../core/value/annotations.ts';
import { sortKeys } from '../core/value/order.ts';
import type { LazyValue } from '../core/value/value.ts';
import { APPLY_OPTIONS, type ApplyOptions, patchDocument } from './apply.ts';
import { BOOLEAN, checkOptions, checkText, type Rules, usageError } from './arguments.ts';
import type { CompiledJq } from './jq.ts';
import type { ExactValue } from './kinds.ts';
import { rulesOf } from './option-table.ts';
import { reporterOf } from './options.ts';
import { ALIAS_OPTIONS, PARSE_RULES, type ParseTextOptions, textName, textOptionsOf, WRITE_OPTIONS } from './parse.ts';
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

/** How a jq filter edits a text. */
export interface FilterOptions {
  /** Remove each document for which the filter has no output. Without it that is an error. */
  readonly allowDrop?: boolean;
  /** Give the filter the array of the text's documents, and take its output as the new documents. */
  readonly slurp?: boolean;
}

export interface EditOptions extends RewriteOptions, ApplyOptions, FilterOptions {}

function editRules(): Rules<EditOptions> {
  const { rawCells, sortKeys } = rulesOf(WRITE_OPTIONS);
  const filtering = { allowDrop: BOOLEAN, slurp: BOOLEAN };
  return { ...PARSE_RULES, ...rulesOf(APPLY_OPTIONS), ...rulesOf(ALIAS_OPTIONS), rawCells, sortKeys, ...filtering };
}

/** Gives the new value of a text from its present one, which it may also change and return. */
export type Editor = (value: ExactValue) => unknown;

/** Any value. `unknown` would keep the compiler from seeing the `Editor` beside it. */
type Patch = NonNullable<unknown> | null | undefined;

/**
 * Patches a text and changes only what has to change, so comments and layout stay. The patch is one that `apply` takes,
 * a filter from `compileJq`, or a function from the exact value to the new one.
 */
export function edit(text: string, patch: Editor | Patch, options?: EditOptions): string;
/** Given bytes, it returns bytes in the same encoding. */
export function edit(text: Uint8Array, patch: Editor | Patch, options?: EditOptions): Uint8Array;
export function edit(text: string | Uint8Array, patch: unknown, options: EditOptions = {}): string | Uint8Array {
  checkOptions('edit', options, editRules());
  checkText(textName(options), text);
  const stream = options.stream || options.slurp;
  const file = readEditable(textName(options), text, textOptionsOf({ ...options, stream }));
  const change = editOf(file, patch, options);
  const { bytes } = rewriteText(file, change, options);
  return typeof text === 'string' ? bytes.toString() : bytes;
}

function editOf(file: EditableText, patch: unknown, options: EditOptions): Edit {
  if (typeof patch === 'function' && 'outputs' in patch) {
    const filtering = { ...options, slurp: options.slurp || options.stream };
    return filterEdit(file, editingFilter((patch as CompiledJq).outputs), filtering);
  }
  if (options.allowDrop || options.slurp) throw usageError('allowDrop and slurp are for a filter from compileJq');
  const converter = new ValueConverter();
  if (typeof patch === 'function') return { value: converter.takeAnnotated(resultOf(patch as Editor, file.value)) };
  return patchDocument(file, { value: converter.takeAnnotated(patch) }, options, true);
}

function resultOf(editor: Editor, value: LazyValue): unknown {
  const result = editor(cloneAnnotated(value) as ExactValue);
  if (result === undefined) throw usageError('the function must return the new value');
  return result;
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
