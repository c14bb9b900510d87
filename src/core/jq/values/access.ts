// Reading values: members, items, slices and lengths. Nothing is opened that need not be.

import { contentOf } from '../../value/annotations.ts';
import {
  Annotated,
  Deferred,
  isArray,
  isNumber,
  isObject,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  type OpenValue,
  typeName,
} from '../../value/value.ts';
import { describe, fail } from '../errors.ts';
import { InputSpan } from '../text/span.ts';
import { codePointLength, sliceCodePoints } from '../text/strings.ts';
import { isEqual } from './compare.ts';
import { ArraySlice, ArrayView, ObjectDraft } from './containers.ts';
import { doubleOf } from './numbers.ts';
import { read } from './read.ts';

/** Shorter slices are copied. */
const SHARED_SLICE = 64;

export function isTruthy(value: LazyValue): boolean {
  if (typeof value !== 'object') return value !== false;
  return value !== null && !(value instanceof Annotated && (value.content === null || value.content === false));
}

/** The member of an object, or undefined if it has none of that name. */
export function memberOf(object: LazyValue, key: string): LazyValue | undefined {
  if (object instanceof Deferred && object.member) return object.member(key);
  return object instanceof Annotated ? memberOf(object.content, key) : (read(object) as LazyObject).get(key);
}

/** `.[key]` for a string, or undefined if the value cannot have members. */
export function tryField(value: LazyValue, key: string): LazyValue | undefined {
  if (typeof value !== 'object') return undefined;
  if (value instanceof InputSpan) return value.isArray ? undefined : (value.member(key) ?? null);
  if (value instanceof Map) return value.get(key) ?? null;
  if (value instanceof Annotated) return tryField(value.content, key);
  if (value instanceof Deferred) return value.isArray ? undefined : (memberOf(value, key) ?? null);
  return value === null ? null : undefined;
}

/** The number of items or members of a container. */
export function sizeOf(container: LazyValue): number {
  if (isArray(container) || container instanceof ArrayView) return container.length;
  if (container instanceof ObjectDraft || container instanceof InputSpan) return container.size;
  if (container instanceof Annotated) return sizeOf(container.content);
  const opened = read(container) as LazyArray | LazyObject;
  return isArray(opened) ? opened.length : opened.size;
}

function tryItem(value: LazyValue, position: number): LazyValue | undefined {
  const content = contentOf(value);
  if (!isArray(content) && !(content instanceof Deferred && content.isArray))
    return content === null ? null : undefined;
  const whole = Math.trunc(position);
  if (content instanceof InputSpan && whole >= 0) return content.item(whole) ?? null;
  const length = sizeOf(content);
  const at = whole < 0 ? whole + length : whole;
  if (!(at >= 0 && at < length)) return null;
  return content instanceof ArrayView ? content.get(at) : (read(content) as LazyArray)[at];
}

/** `.[key]`, or undefined if the value cannot be indexed by such a key. */
export function tryIndex(value: LazyValue, lazyKey: LazyValue): LazyValue | undefined {
  if (typeof lazyKey === 'string') return tryField(value, lazyKey);
  if (typeof lazyKey === 'number') return tryItem(value, lazyKey);
  const key = read(lazyKey);
  if (typeof key === 'string') return tryField(value, key);
  if (isNumber(key)) return tryItem(value, doubleOf(key));
  if (isObject(key)) return trySlice(contentOf(value), key);
  return isArray(key) && typeName(value) === 'array' ? positionsOf(read(value) as LazyArray, key) : undefined;
}

export function index(value: LazyValue, key: LazyValue): LazyValue {
  const found = tryIndex(value, key);
  return found === undefined ? refuseIndex(value, key) : found;
}

export function refuseIndex(value: LazyValue, key: LazyValue): never {
  const type = typeName(value);
  if (typeName(key) === 'object' && (type === 'array' || type === 'string')) {
    fail('Array/string slice indices must be integers');
  }
  fail(`Cannot index ${type} with ${describe(key)}`);
}

/** The range that `{start, end}` selects among so many items, or undefined if its bounds are not numbers. */
export function sliceRange(bounds: LazyObject, length: number): [number, number] | undefined {
  const start = boundOf(bounds.get('start'), 0, length);
  const end = boundOf(bounds.get('end'), length, length);
  if (start === undefined || end === undefined) return undefined;
  return [Math.floor(start), Math.max(Math.floor(start), Math.ceil(end))];
}

function boundOf(lazy: LazyValue | undefined, usual: number, length: number): number | undefined {
  const bound = lazy === undefined ? undefined : read(lazy);
  if (!isNumber(bound)) return bound === null ? usual : undefined;
  const position = doubleOf(bound);
  return Number.isNaN(position) ? usual : Math.max(0, Math.min(length, position < 0 ? position + length : position));
}

function trySlice(value: LazyValue, bounds: LazyObject): LazyValue | undefined {
  if (value === null) return null;
  if (typeof value === 'string') {
    const length = codePointLength(value);
    const range = sliceRange(bounds, length);
    return range && (length === value.length ? value.slice(range[0], range[1]) : sliceCodePoints(value, ...range));
  }
  const range = typeName(value) === 'array' ? sliceRange(bounds, sizeOf(value)) : undefined;
  if (!range) return undefined;
  const [start, end] = range;
  if (value instanceof ArraySlice) return value.slice(start, end);
  if (end - start >= SHARED_SLICE) return new ArraySlice(read(value) as LazyArray, start, end - start);
  const items: LazyValue[] = [];
  for (let at = start; at < end; at++) items.push(tryItem(value, at) ?? null);
  return items;
}

/** Each index at which `wanted` occurs as a run of items. */
export function positionsOf(items: LazyArray, wanted: LazyArray): number[] {
  const positions: number[] = [];
  for (let start = 0; wanted.length > 0 && start + wanted.length <= items.length; start++) {
    if (wanted.every((item, offset) => isEqual(items[start + offset], item))) positions.push(start);
  }
  return positions;
}

/** What `.[]` gives, or undefined for a scalar. */
export function tryChildren(value: LazyValue): LazyArray | undefined {
  const opened = read(value);
  if (isArray(opened)) return opened;
  return isObject(opened) ? Array.from(opened.values()) : undefined;
}

export function childrenOf(value: LazyValue): LazyArray {
  return tryChildren(value) ?? refuseIteration(value);
}

export function refuseIteration(value: LazyValue): never {
  fail(`Cannot iterate over ${describe(value)}`);
}

/** The keys or indexes of a container, in its own order. */
export function keysOf(container: OpenValue): (string | number)[] | undefined {
  return isArray(container) || isObject(container) ? Array.from<string | number>(container.keys()) : undefined;
}
