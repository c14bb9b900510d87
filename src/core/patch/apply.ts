import { JsonKnifeError } from '../diagnostics/error.ts';
import { step } from '../diagnostics/pulse.ts';
import { nearest, quote, shorten } from '../diagnostics/words.ts';
import { type Document, placeOf } from '../formats/document.ts';
import { preview } from '../formats/json/write.ts';
import { equal } from '../value/equal.ts';
import { type Path, parsePointer } from '../value/pointer.ts';
import { describeType, isArray, isObject, type LazyValue, open, type Value } from '../value/value.ts';
import { Draft, Refusal } from './draft.ts';

const OPS = ['add', 'remove', 'replace', 'move', 'copy', 'test'] as const;

export type Operation =
  | { readonly op: 'add' | 'replace' | 'test'; readonly path: Path; readonly value: LazyValue }
  | { readonly op: 'move' | 'copy'; readonly path: Path; readonly from: Path }
  | { readonly op: 'remove'; readonly path: Path };

export interface Patched {
  readonly value: LazyValue;
  readonly operations: readonly Operation[];
}

/** An operation that is not well formed, whatever the document. */
class Malformed extends Refusal {}

/**
 * Applies an RFC 6902 patch to a copy of `base`. The first operation that fails throws, with exit code 1 if it does
 * not fit the document and 2 if it is malformed. Given `tolerate`, each failure goes there and the rest still apply.
 */
export function applyPatch(base: Value, patch: Document, tolerate?: (failure: JsonKnifeError) => void): Value;
export function applyPatch(
  base: LazyValue,
  patch: Document<LazyValue>,
  tolerate?: (failure: JsonKnifeError) => void,
): LazyValue;
export function applyPatch(
  base: LazyValue,
  patch: Document<LazyValue>,
  tolerate?: (failure: JsonKnifeError) => void,
): LazyValue {
  return tracePatch(base, patch, tolerate).value;
}

/** Like `applyPatch`, but also says which operations applied. */
export function tracePatch(
  base: LazyValue,
  patch: Document<LazyValue>,
  tolerate?: (failure: JsonKnifeError) => void,
): Patched {
  const entries = open(patch.value);
  if (!isArray(entries)) {
    const hint =
      isObject(entries) && entries.has('op') ? 'put the operation in [ ]' : 'for a merge patch, pass --merge';
    throw new JsonKnifeError(`a patch is an array of operations, not ${describeType(entries)}`, {
      place: placeOf(patch, []),
      hint,
    });
  }
  const draft = new Draft(base);
  const operations: Operation[] = [];
  for (const [index, entry] of entries.entries()) {
    step();
    try {
      const operation = readOperation(entry);
      perform(draft, operation);
      operations.push(operation);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const failure = new JsonKnifeError(`operation at index ${index}${label(entry)}: ${error.message}`, {
        place: placeOf(patch, [String(index)]),
        hint: error.hint,
        exitCode: error instanceof Malformed ? 2 : 1,
      });
      if (!tolerate) throw failure;
      tolerate(failure);
    }
  }
  return { value: draft.root, operations };
}

function label(entry: LazyValue): string {
  const members = open(entry);
  const parts = isObject(members) ? [members.get('op'), members.get('path')] : [];
  const words = parts.filter((part) => typeof part === 'string').map((word) => shorten(word, 200) || '""');
  return words.length > 0 ? ` (${words.join(' ')})` : '';
}

function readOperation(entry: LazyValue): Operation {
  const members = open(entry);
  if (!isObject(members)) throw new Malformed(`an operation is an object, not ${describeType(members)}`);
  const member = (name: string): LazyValue => {
    const value = members.get(name);
    if (value === undefined) throw new Malformed(`it has no "${name}"`);
    return value;
  };
  const text = (name: string): string => {
    const value = member(name);
    if (typeof value !== 'string') throw new Malformed(`"${name}" is a string, not ${describeType(value)}`);
    return value;
  };
  const op = OPS.find((known) => known === text('op'));
  if (!op) {
    const close = nearest(text('op'), OPS);
    throw new Malformed(`${quote(text('op'))} is not one of ${OPS.join(', ')}`, close && `did you mean "${close}"?`);
  }
  const path = readPointer(text('path'));
  if (op === 'remove') return { op, path };
  return op === 'move' || op === 'copy'
    ? { op, path, from: readPointer(text('from')) }
    : { op, path, value: member('value') };
}

function readPointer(pointer: string): Path {
  try {
    return parsePointer(pointer);
  } catch (error) {
    throw error instanceof JsonKnifeError ? new Malformed(error.message, error.hint) : error;
  }
}

export function perform(draft: Draft, operation: Operation): void {
  if (operation.op === 'remove') draft.remove(operation.path);
  else if ('from' in operation) draft[operation.op](operation.from, operation.path);
  else if (operation.op !== 'test') draft[operation.op](operation.path, operation.value);
  else {
    const found = draft.get(operation.path);
    if (!equal(found, operation.value))
      throw new Refusal(`expected ${preview(operation.value)}, found ${preview(found)}`);
  }
}
