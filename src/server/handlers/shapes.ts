// Walks a value beside its schema: to give an input the JavaScript types that its function declares, and to leave out of
// a result what the schema does not declare.

import { ValueConverter } from '../../api/values.ts';
import { EXTENSIONS } from '../../core/openapi/contract.ts';
import { itemSchemaAt, kindsOf, propertySchema } from '../../core/openapi/value-kinds.ts';
import type { SchemaNode } from '../../core/schema/node.ts';
import { memoised, reachable } from '../../core/schema/walk.ts';
import type { Validator } from '../../core/validate/validator.ts';
import { isJsonNumber, isSpelledAsInteger, numberText, toDouble } from '../../core/value/number.ts';
import { put, toPlainWith } from '../../core/value/plain.ts';
import { childOf } from '../../core/value/pointer.ts';
import { isArray, isNumber, isObject, MAX_DEPTH, type NumberValue, type Value } from '../../core/value/value.ts';
import { type Choose, SchemaSet } from './schema-set.ts';

export type Members = Record<string, unknown>;

/** Converting more digits than this to a `bigint` would hold up the server. */
const MAX_DIGITS = 10_000;

/** A valid value that has no counterpart in the type that its function declares. */
export class Unconvertible extends Error {
  readonly path: string[] = [];
}

export const hasConversions = memoised((root) =>
  reachable([root]).some(({ extensions }) =>
    [EXTENSIONS.jsType, EXTENSIONS.hidden, EXTENSIONS.filled].some((name) => extensions?.has(name)),
  ),
);

export const hasHidden = memoised((root) =>
  reachable([root]).some(({ extensions }) => extensions?.has(EXTENSIONS.hidden)),
);

export function isRounded(value: NumberValue): boolean {
  return !Number.isSafeInteger(toDouble(value)) && isSpelledAsInteger(value);
}

function looseNumber(value: NumberValue): number | bigint {
  return isRounded(value) && numberText(value).length <= MAX_DIGITS ? BigInt(numberText(value)) : toDouble(value);
}

/**
 * Returns a valid value as ordinary JavaScript. An integer that a `number` would round is a `bigint`, unless the function
 * `isTyped` and declares a `number`. It throws `Unconvertible`.
 */
export function toInput(validator: Validator, schema: SchemaNode | undefined, value: Value, isTyped: boolean): unknown {
  const root = schema && validator.asRead(schema);
  if (!root || !hasConversions(root)) {
    let isDoubtful = false;
    const plain = toPlainWith(value, (number) => {
      if (typeof number === 'number' && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
      isDoubtful ||= !(Math.abs(toDouble(number)) <= Number.MAX_SAFE_INTEGER);
      return looseNumber(number);
    });
    if (!root || !isTyped || !isDoubtful) return plain;
  }
  // Of the branches that fit, the one that declares the most of the value's members is the one that the client meant.
  const choose: Choose = (branches, given) => {
    const fitting = branches.filter((branch) => validator.accepts(branch, given));
    const known = (branch: SchemaNode): number =>
      isObject(given) ? [...kindsOf(branch).properties.keys()].filter((key) => given.has(key)).length : 0;
    return fitting.length > 1
      ? [fitting.reduce((best, branch) => (known(branch) > known(best) ? branch : best))]
      : fitting;
  };
  const within = (set: SchemaSet, member: Value, key: string | number): unknown => {
    try {
      return convert(set, member);
    } catch (error) {
      if (error instanceof Unconvertible) error.path.unshift(String(key));
      throw error;
    }
  };
  const convert = (set: SchemaSet, given: Value): unknown => {
    if (given === null || typeof given === 'boolean') return given;
    const isPlain =
      typeof given === 'string' || (typeof given === 'number' && Math.abs(given) <= Number.MAX_SAFE_INTEGER);
    if (isPlain && !set.nodes.some(hasConversions)) return given;
    const parts = set.applied(given, choose);
    if (isArray(given)) return given.map((item, index) => within(parts.item(index), item, index));
    if (!isObject(given)) return scalarInput(parts.jsType, parts.nodes, given, isTyped);
    const members: Members = {};
    for (const [key, member] of given)
      if (!set.hides(key, parts)) put(members, key, within(parts.member(key), member, key));
    for (const { extensions } of parts.nodes) fill(members, extensions?.get(EXTENSIONS.filled));
    return members;
  };
  return convert(SchemaSet.of(validator, root), value);
}

/** Gives an input the members that `x-filled` lists. */
export function fill(members: Members, filled: Value | undefined): void {
  if (!isObject(filled)) return;
  for (const [key, entry] of filled) {
    const value = childOf(entry, 'default');
    if (value === undefined || Object.hasOwn(members, key)) continue;
    const type = childOf(entry, EXTENSIONS.jsType);
    put(
      members,
      key,
      typeof value === 'string' || isNumber(value) ? scalarInput(type, [], value, true) : toPlainWith(value, toDouble),
    );
  }
}

function scalarInput(
  type: Value | undefined,
  parts: readonly SchemaNode[],
  value: string | NumberValue,
  isTyped: boolean,
): unknown {
  if (!isNumber(value)) return type === 'Date' ? dateOf(value) : type === 'URL' ? urlOf(value) : value;
  if (type === 'bigint') return Number.isSafeInteger(value) ? BigInt(value as number) : bigintOf(value);
  if (!isTyped || !parts.some(({ types }) => types)) return looseNumber(value);
  if (!isJsonNumber(numberText(value))) throw new Unconvertible('expected a finite number');
  // JavaScript writes a large double as digits that read back as itself, and such a value is a plain `number` here.
  const losesDigits =
    typeof value !== 'number' && isRounded(value) && parts.some(({ types }) => types?.includes('integer'));
  if (losesDigits || !Number.isFinite(toDouble(value)))
    throw new Unconvertible('this number is too large to be held exactly');
  return toDouble(value);
}

function dateOf(text: string): Date {
  const usual = text.endsWith('Z') && text[10] === 'T' ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(usual)) return new Date(usual);
  // JavaScript has no leap second, so one is read as the second after it.
  const ordinary = text.replace(/(\d\d:\d\d):60/, '$1:59');
  const time = Date.parse(
    /^\d{4}-/.test(text) ? ordinary.toUpperCase().replace(/(:\d\d(?:\.\d+)?[-+]\d\d)$/, '$1:00') : ordinary,
  );
  if (Number.isNaN(time)) throw new Unconvertible('expected a date');
  return new Date(time + (ordinary === text ? 0 : 1000));
}

function urlOf(text: string): URL {
  if (!URL.canParse(text)) throw new Unconvertible('expected a URL');
  return new URL(text);
}

/** An integer may be spelled `1.0` or `12e3`. */
function bigintOf(value: NumberValue): bigint {
  const [, sign, whole, fraction = '', exponent = '0'] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e(.*))?$/i.exec(numberText(value)) ?? [];
  const [digits, shift] = [whole + fraction, Number(exponent) - fraction.length];
  if (whole === undefined || digits.length + Math.max(shift, 0) > MAX_DIGITS) {
    throw new Unconvertible(`expected an integer of at most ${MAX_DIGITS.toLocaleString('en')} digits`);
  }
  return BigInt(sign + (shift < 0 ? digits.slice(0, shift) || '0' : digits + '0'.repeat(shift)));
}

/**
 * Returns a value without its hidden members and, with `declaredOnly`, without any that its schema does not declare. An
 * object of which the schema says nothing stays whole.
 */
export function declaredPart(validator: Validator, schema: SchemaNode, value: Value, declaredOnly = true): Value {
  if (!declaredOnly && !hasHidden(schema)) return value;
  const root = SchemaSet.of(validator, validator.asRead(schema));
  const pruned = new Map<Value, Map<SchemaNode, Value>>();
  const prunedBy = (branch: SchemaNode, given: Value): Value => {
    const known = pruned.get(given) ?? new Map<SchemaNode, Value>();
    pruned.set(given, known);
    if (!known.has(branch)) known.set(branch, prune(root.setOf([branch]), given));
    return known.get(branch) as Value;
  };
  // A closed branch fits only once the surplus is gone. Where none fits, what any of them declares stays.
  const choose: Choose = (branches, given) => {
    const fitting = branches.filter((branch) => validator.accepts(branch, prunedBy(branch, given)));
    return fitting.length > 0 ? fitting : branches;
  };
  /** Returns the schemas of a member, or undefined if it is not declared. */
  const declared = (parts: SchemaSet, key: string): SchemaSet | undefined => {
    const stated = parts.member(key);
    if (stated.nodes.length > 0 && !stated.nodes.some(({ never, writeOnly }) => never || writeOnly)) return stated;
    const schemas =
      stated.nodes.length > 0 ? stated.nodes : parts.nodes.flatMap((part) => part.unevaluatedProperties ?? []);
    const allowed = schemas.filter(({ never }) => !never);
    const isDeclared =
      allowed.length > 0 || (schemas.length === 0 && parts.nodes.some(({ required }) => required?.includes(key)));
    return isDeclared && !schemas.some(({ writeOnly }) => writeOnly) ? root.setOf(allowed) : undefined;
  };
  const prune = (set: SchemaSet, given: Value): Value => {
    if (set.nodes.length === 0 || !(isObject(given) || isArray(given))) return given;
    const parts = set.applied(given, choose);
    if (isArray(given)) return given.map((item, index) => prune(parts.item(index), item));
    const prunes =
      declaredOnly &&
      parts.nodes.some(
        (part) => part.properties ?? part.patternProperties ?? part.additionalProperties ?? part.unevaluatedProperties,
      );
    let kept = given;
    for (const [key, member] of given) {
      const schemas = set.hides(key, parts) ? undefined : prunes ? declared(parts, key) : parts.member(key);
      const left = schemas && prune(schemas, member);
      if (left === member) continue;
      if (kept === given) kept = new Map(given);
      if (left === undefined) kept.delete(key);
      else kept.set(key, left);
    }
    return kept;
  };
  return prune(root, value);
}

/** Returns the declared members that an instance of a class has through getters. */
export function inheritedMembers(schema: SchemaNode | undefined, result: Members): Members {
  const members: Members = {};
  for (const key of kindsOf(schema).properties.keys()) {
    const member = key in Object.prototype || Object.hasOwn(result, key) ? undefined : result[key];
    if (member !== undefined && typeof member !== 'function') members[key] = member;
  }
  return members;
}

/** Returns a result as an exact value. Declared members are read through getters, and a gap in a list becomes `null`. */
export function resultValue(schema: SchemaNode | undefined, result: unknown): Value {
  const read = (node: SchemaNode | undefined, given: unknown, depth: number): unknown => {
    if (!node || typeof given !== 'object' || given === null || 'toJSON' in given || depth > MAX_DEPTH) return given;
    if (Array.isArray(given))
      return Array.from(given, (item, at) => read(itemSchemaAt(node, at), item ?? null, depth + 1));
    const inherited =
      Object.getPrototypeOf(given) === Object.prototype || given instanceof Map
        ? undefined
        : inheritedMembers(node, given as Members);
    let copy = (inherited && Object.keys(inherited).length > 0 ? { ...given, ...inherited } : given) as Members;
    for (const key of Object.keys(copy)) {
      const member = copy[key];
      const changed = typeof member === 'object' ? read(propertySchema(node, key), member, depth + 1) : member;
      if (Object.is(changed, member)) continue;
      if (copy === given) copy = { ...given };
      put(copy, key, changed);
    }
    return copy;
  };
  return new ValueConverter().take(read(schema, result, 0));
}
