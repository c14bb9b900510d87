import type { Assertions, SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import { equal } from '../value/equal.ts';
import { Interner } from '../value/interner.ts';
import { compareNumbers } from '../value/number.ts';
import type { Plain } from '../value/plain.ts';
import { isScalar, type NumberValue, type Value } from '../value/value.ts';
import type { Fragment, Test } from './engine.ts';
import { fitsInteger, integerFormatOf, stringFormatOf } from './formats.ts';
import { isMultipleOf } from './numbers.ts';
import { isPlaceholder, isPlainObject, type Projection } from './projection.ts';

export type AssertionKeyword = Exclude<keyof Assertions, 'nullAdded' | 'assertsFormat' | 'minContains' | 'maxContains'>;

/** One keyword of a node, as ajv is given it. */
export interface Rule {
  readonly keyword: AssertionKeyword;
  readonly fragment: Fragment;
}

const SIZES = ['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const;

const BOUNDS = {
  minimum: (order: number) => order >= 0,
  maximum: (order: number) => order <= 0,
  exclusiveMinimum: (order: number) => order > 0,
  exclusiveMaximum: (order: number) => order < 0,
} as const;

/** ajv takes `constructor` and its like to be present in every object. */
export function isInheritedName(name: string): boolean {
  return name in Object.prototype;
}

/** A node's assertions. We replace those that ajv would judge with rounded numbers or with inherited members. */
export function rulesOf(
  node: SchemaNode,
  projection: Projection,
  patterns: PatternMatcher,
  assertFormat: boolean,
): Rule[] {
  const rules: Rule[] = [];
  const keep = (keyword: AssertionKeyword, fragment: Fragment): void => void rules.push({ keyword, fragment });
  const replace = (keyword: AssertionKeyword, test: Test): void => keep(keyword, { checks: [{ test }] });
  const { pattern, multipleOf, required, dependentRequired } = node;

  if (node.never) replace('never', () => false);
  if (node.const !== undefined) replace('const', amongTest([node.const], projection));
  if (node.enum) replace('enum', amongTest(node.enum, projection));
  if (node.types) keep('types', { type: [...node.types] });
  for (const keyword of Object.keys(BOUNDS) as (keyof typeof BOUNDS)[]) {
    const bound = node[keyword];
    if (bound !== undefined) replace(keyword, boundTest(bound, BOUNDS[keyword], projection));
  }
  if (multipleOf !== undefined) {
    replace('multipleOf', (data) => typeof data !== 'number' || isMultipleOf(projection.exactNumber(data), multipleOf));
  }
  for (const keyword of SIZES) if (node[keyword] !== undefined) keep(keyword, { [keyword]: node[keyword] });
  if (pattern) replace('pattern', (data) => typeof data !== 'string' || patterns.matches(pattern, data));
  const format = assertFormat && node.format !== undefined && formatTest(node, projection);
  if (format) replace('format', format);
  if (node.uniqueItems) replace('uniqueItems', (data) => !Array.isArray(data) || isUnique(data, projection));
  if (required?.some(isUnusualName)) replace('required', (data) => hasAll(data, required));
  else if (required) keep('required', { required });
  if (dependentRequired) {
    const entries = [...dependentRequired];
    if (!entries.flat(2).some(isUnusualName))
      keep('dependentRequired', { dependentRequired: Object.fromEntries(entries) });
    else
      replace('dependentRequired', (data) => entries.every(([key, names]) => !has(data, key) || hasAll(data, names)));
  }
  return rules;
}

/** ajv also overlooks a missing property whose name is empty. */
function isUnusualName(name: string): boolean {
  return name === '' || isInheritedName(name);
}

export function has(data: Plain, name: string): boolean {
  return isPlainObject(data) && Object.hasOwn(data, name);
}

function hasAll(data: Plain, names: readonly string[]): boolean {
  return !isPlainObject(data) || names.every((name) => Object.hasOwn(data, name));
}

function boundTest(bound: NumberValue, allows: (order: number) => boolean, projection: Projection): Test {
  return (data) => {
    if (typeof data !== 'number') return true;
    if (typeof bound === 'number' && !isPlaceholder(data)) return allows(data - bound);
    return allows(compareNumbers(projection.exactNumber(data), bound));
  };
}

/** Equal under `===` exactly when equal as JSON. */
function isSimple(data: Plain): boolean {
  return typeof data === 'number' ? !isPlaceholder(data) : typeof data !== 'object' || data === null;
}

function amongTest(values: readonly Value[], projection: Projection): Test {
  const simple = new Set<unknown>(values);
  const others = values.filter((value) => typeof value === 'object' && value !== null);
  return (data) => {
    if (isSimple(data)) return simple.has(data) || (typeof data === 'number' && others.some((one) => equal(one, data)));
    if (typeof data !== 'number' && others.every(isScalar)) return false;
    const value = projection.restore(data);
    return values.some((candidate) => equal(candidate, value));
  };
}

function isUnique(items: Plain[], projection: Projection): boolean {
  if (items.length < 2) return true;
  if (items.every(isSimple)) return new Set(items).size === items.length;
  const seen = new Interner();
  return items.every((item, index) => seen.idOf(projection.restore(item)) === index);
}

function formatTest(node: SchemaNode, projection: Projection): Test | undefined {
  const [text, integer] = [stringFormatOf(node), integerFormatOf(node)];
  if (text) return (data) => typeof data !== 'string' || text.test(data);
  return integer && ((data) => typeof data !== 'number' || fitsInteger(projection.exactNumber(data), integer));
}
