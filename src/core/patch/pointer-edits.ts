// Setting and deleting by pointer, as the JSON Patch operations that they come to.

import { JsonKnifeError } from '../diagnostics/error.ts';
import { type Document, notFoundIn } from '../formats/document.ts';
import { explainMiss, formatPointer, type Path, parseIndex, valueAt } from '../value/pointer.ts';
import { isArray, isObject, type LazyValue, open } from '../value/value.ts';
import { type Operation, type Patched, perform } from './apply.ts';
import { EditError, MutableDocument } from './mutable-document.ts';

/** Replaces the value at `path`, adds a key, or appends an item. With `parents`, missing objects are made on the way. */
export function setValue(document: Document<LazyValue>, path: Path, value: LazyValue, parents: boolean): Patched {
  const root = document.value;
  if (valueAt(root, path) !== undefined) return performAll(root, [{ op: 'replace', path, value }]);
  const { reached } = explainMiss(root, path);
  const holder = open(valueAt(root, reached) ?? null);
  const [next, ...rest] = path.slice(reached.length);
  const nest = (segments: Path): LazyValue => segments.reduceRight((inner, key) => new Map([[key, inner]]), value);
  const canAdd = isObject(holder) || (isArray(holder) && (next === '-' || parseIndex(next) === holder.length));
  if (canAdd && (rest.length === 0 || parents)) {
    return performAll(root, [{ op: 'add', path: [...reached, next], value: nest(rest) }]);
  }
  // An empty file, or a key with nothing after it, reads as null.
  if (holder === null && parents)
    return performAll(root, [{ op: 'replace', path: reached, value: nest([next, ...rest]) }]);
  const miss = notFoundIn(document, path);
  const advice = canAdd || holder === null ? '--parents creates the missing objects' : undefined;
  const hint =
    miss.hint ?? advice ?? (isArray(holder) ? `${formatPointer([...reached, '-'])} appends an item` : undefined);
  throw new JsonKnifeError(miss.message, {
    code: 'not-found',
    pointer: formatPointer(path),
    place: miss.place,
    hint,
    exitCode: 1,
  });
}

/** Removes what the paths lead to in the document as it is, so removing one item does not shift the next path. */
export function deleteValues(document: Document<LazyValue>, paths: readonly Path[]): Patched {
  const lookup = new MutableDocument(document.value);
  for (const path of paths) {
    if (path.length === 0) throw new JsonKnifeError('the root cannot be deleted', { code: 'usage', pointer: '' });
    try {
      lookup.get(path);
    } catch (error) {
      throw error instanceof EditError ? notFoundIn(document, path) : error;
    }
  }
  const distinct = [...new Map(paths.map((path) => [formatPointer(path), path])).values()];
  // Deeper paths go first, and then later items, so that no removal moves what another is to remove.
  const rank = (path: Path): number => parseIndex(path[path.length - 1]) ?? -1;
  const ordered = distinct.sort((a, b) => b.length - a.length || rank(b) - rank(a));
  return performAll(
    document.value,
    ordered.map((path) => ({ op: 'remove', path })),
  );
}

function performAll(root: LazyValue, operations: readonly Operation[]): Patched {
  const document = new MutableDocument(root);
  for (const operation of operations) perform(document, operation);
  return { value: document.root, operations };
}
