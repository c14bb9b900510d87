// Getting, setting and deleting at paths. A changed container keeps its annotations, and the original stays as it was.

import { succeeding } from '../../edit/origins.ts';
import { contentOf, overwrite, tagOf } from '../../value/annotations.ts';
import {
  Annotated,
  isArray,
  isNumber,
  isObject,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  typeName,
} from '../../value/value.ts';
import { fail } from '../errors.ts';
import { EditedSpan, InputSpan } from '../text/span.ts';
import { index, memberOf, refuseIndex, sizeOf, sliceRange } from './access.ts';
import { compare } from './compare.ts';
import { ArrayDraft, copyObject, ObjectDraft } from './containers.ts';
import { MAX_NESTING, type Recursion, unwind } from './deep.ts';
import { doubleOf } from './numbers.ts';
import { read } from './read.ts';

/** The most items that an array may get. The engine ends the process a little above this. */
export const MAX_ITEMS = 100_000_000;
/** A shorter array is copied faster than it is drafted. */
const DRAFTED_LENGTH = 16;

/** Hears that a new string took over the tag of the one that it replaced. */
export type TagListener = (tag: string) => void;

/** The new content of a container, with the annotations of the original. */
export function annotatedLike(original: LazyValue, content: LazyValue): LazyValue {
  return original instanceof Annotated && original.content !== null
    ? new Annotated(content, original.annotations)
    : content;
}

/** What a place holds once `value` is set over `old`, by the rule of `set`. */
export function replacing(old: LazyValue, value: LazyValue, onKeptTag?: TagListener): LazyValue {
  if (!(old instanceof Annotated) || tagOf(value) !== undefined) return value;
  const result = overwrite(old, value);
  if (result.keptTag !== undefined) onKeptTag?.(result.keptTag);
  return result.value;
}

/** An object, or null for an empty one, with a member set, or with undefined deleted. Its annotations are left behind. */
export function withMember(object: LazyValue, key: string, value: LazyValue | undefined): LazyValue {
  if (object instanceof ObjectDraft) return object.with(key, value);
  if (object instanceof InputSpan) return withMember(new EditedSpan(object), key, value);
  if (object instanceof Annotated) return withMember(object.content, key, value);
  const edited = object instanceof EditedSpan ? object.with(key, value) : undefined;
  if (edited) return edited;
  const members = object instanceof EditedSpan ? object.open() : copyObject((read(object) ?? new Map()) as LazyObject);
  if (value === undefined) members.delete(key);
  else members.set(key, value);
  return new ObjectDraft(members, members.size);
}

function withItem(array: LazyValue, position: number, item: LazyValue): LazyValue {
  if (Number.isNaN(position)) fail('Cannot set array element at NaN index');
  const whole = Math.trunc(position);
  const at = whole < 0 ? whole + (array === null ? 0 : sizeOf(array)) : whole;
  if (at < 0) fail('Out of bounds negative array index');
  if (at >= MAX_ITEMS) fail('Array index too large');
  if (array instanceof ArrayDraft) return array.with(at, item);
  const items = array === null ? [] : (read(array) as LazyArray).slice();
  while (items.length < at) items.push(null);
  items[at] = item;
  return items.length < DRAFTED_LENGTH ? items : new ArrayDraft(items);
}

/** The items of `array` and then `more`. */
export function appended(array: LazyValue, more: LazyArray): LazyValue {
  if (sizeOf(array) + more.length > MAX_ITEMS) fail('Array index too large');
  if (array instanceof ArrayDraft && more.length < array.length) {
    let draft = array;
    for (const item of more) draft = draft.with(draft.length, item);
    return draft;
  }
  const items = (read(array) as LazyArray).concat(more);
  return items.length < DRAFTED_LENGTH ? items : new ArrayDraft(items);
}

/** Sets one step of a path, which `index` has accepted for this container. */
function withChild(container: LazyValue, lazyKey: LazyValue, child: LazyValue): LazyValue {
  const key = read(lazyKey);
  if (typeof key === 'string') return withMember(container, key, child);
  if (isNumber(key)) return withItem(container, doubleOf(key), child);
  if (!isObject(key)) fail('Cannot update field at array index of array');
  if (typeof container === 'string') fail('Cannot update string slices');
  const items = (read(container) ?? []) as LazyArray;
  const [start, end] = sliceRange(key, items.length) ?? refuseIndex(items, key);
  const inserted = read(child);
  if (!isArray(inserted)) fail('A slice of an array can only be assigned another array');
  return items.slice(0, start).concat(inserted, items.slice(end));
}

export function checkPath(path: LazyValue): LazyArray {
  const keys = read(path);
  if (!isArray(keys)) fail('Path must be specified as an array');
  if (keys.length > MAX_NESTING) fail('Path too deep');
  return keys;
}

export function getPath(root: LazyValue, path: LazyArray): LazyValue {
  let value = root;
  for (const key of path) value = index(value, key);
  return value;
}

export function setPath(root: LazyValue, path: LazyArray, value: LazyValue, onKeptTag?: TagListener): LazyValue {
  return updatePath(root, path, () => value, onKeptTag);
}

/** Sets the value that `change` makes of the old one, unless that is undefined. */
export function updatePath(
  root: LazyValue,
  path: LazyArray,
  change: (old: LazyValue) => LazyValue | undefined,
  onKeptTag?: TagListener,
): LazyValue {
  const chain = [root];
  for (let depth = 0; depth < path.length; depth++) chain.push(index(chain[depth], path[depth]));
  const old = chain[path.length];
  const value = change(old);
  if (value === undefined) return root;
  // Setting a value over itself changes nothing, so the containers stay the objects that they were.
  if (old === value && old !== null && old !== 0 && !path.some(isRange)) return root;
  let result = replacing(old, value, onKeptTag);
  if (old instanceof Annotated && isNumber(read(path.at(-1) ?? null))) result = succeeding(old, result);
  for (let depth = path.length - 1; depth >= 0; depth--) {
    result = annotatedLike(chain[depth], withChild(contentOf(chain[depth]), path[depth], result));
  }
  return result;
}

function isRange(key: LazyValue): boolean {
  return typeof key === 'object' && !isNumber(key);
}

/** Deletes all the paths at once, so each index counts in the array as it was. */
export function deletePaths(root: LazyValue, paths: readonly LazyArray[]): LazyValue {
  if (paths.some((path) => path.length === 0)) return null;
  if (paths.length === 1 && paths[0].length === 1) return withoutKeys(root, [read(paths[0][0])]);
  return paths.length === 0 ? root : unwind(deleteBelow(root, paths.length > 1 ? paths.toSorted(compare) : paths, 0));
}

function* deleteBelow(container: LazyValue, paths: readonly LazyArray[], depth: number): Recursion<LazyValue> {
  const ending: LazyValue[] = [];
  const deeper = new Map<LazyValue, LazyArray[]>();
  for (const path of paths) {
    const key = read(path[depth]);
    if (path.length === depth + 1) ending.push(key);
    else if (deeper.has(key)) deeper.get(key)?.push(path);
    else deeper.set(key, [path]);
  }
  for (const key of ending) deeper.delete(key);
  let result = container;
  for (const [key, group] of deeper) {
    const child = index(result, key);
    if (contentOf(child) === null) continue;
    const changed = yield deleteBelow(child, group, depth + 1);
    if (changed !== child) result = annotatedLike(result, withChild(contentOf(result), key, changed));
  }
  return ending.length === 0 ? result : withoutKeys(result, ending);
}

function withoutKeys(container: LazyValue, keys: readonly LazyValue[]): LazyValue {
  const type = typeName(container);
  if (type === 'null') return container;
  if (type === 'array') return withoutItems(container, keys);
  if (type !== 'object') fail(`Cannot delete fields from ${type}`);
  let result = container;
  for (const key of keys) {
    if (typeof key !== 'string') fail(`Cannot delete ${typeName(key)} field of object`);
    if (memberOf(result, key) !== undefined) result = withMember(result, key, undefined);
  }
  return result === container ? container : annotatedLike(container, result);
}

function withoutItems(array: LazyValue, keys: readonly LazyValue[]): LazyValue {
  const items = read(array) as LazyArray;
  const isDeleted = new Uint8Array(items.length);
  for (const key of keys) {
    if (isNumber(key)) {
      const position = doubleOf(key);
      isDeleted[Math.trunc(position) + (position < 0 ? items.length : 0)] = 1;
    } else if (isObject(key)) isDeleted.fill(1, ...(sliceRange(key, items.length) ?? refuseIndex(items, key)));
    else fail(`Cannot delete ${typeName(key)} element of array`);
  }
  const kept = items.filter((_, at) => isDeleted[at] === 0);
  return kept.length === items.length ? array : annotatedLike(array, kept);
}
