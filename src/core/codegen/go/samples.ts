import type { Annotations } from '../../schema/node.ts';
import { matches } from '../../schema/patterns.ts';
import { equal } from '../../value/equal.ts';
import { numbersEqual, toDouble } from '../../value/number.ts';
import { isArray, isNumber, isObject, isScalar, type ObjectValue, typeName, type Value } from '../../value/value.ts';
import { acceptsNull, withoutNull } from '../model/inspect.ts';
import type { ObjectType, Type, UnionType } from '../model/types.ts';
import { type GoOptions, isExact } from './options.ts';
import { extraOf, goRoleOf, omitsEmpty } from './properties.ts';
import { builtinOf, isStruct } from './rules.ts';

/** The way in which time.Time writes a whole second. */
const PLAIN_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d(?:Z|[-+](?!00:00)\d\d:\d\d)$/;

/**
 * A valid sample without the parts that the Go types may still refuse: values of an `x-go-type`, of another kind than
 * the schema implies, or with a tag that the discriminator does not map. Undefined if it cannot do without one.
 */
export function fitSample(value: Value, given: Type, options: GoOptions): Value | undefined {
  const type = withoutNull(given);
  if (isExternal(given.notes, options) || isExternal(type.notes, options)) return undefined;
  if (value === null) return acceptsNull(given) ? value : undefined;
  switch (type.kind) {
    case 'union': {
      const variant = isScalar(value) ? undefined : variantFor(value, type);
      if (variant) return fitSample(value, variant, options);
      return !type.discriminator && hasKind(type, value) ? value : undefined;
    }
    case 'array': {
      if (!isArray(value)) return undefined;
      const items = value.map((item, index) => fitSample(item, type.prefix[index] ?? type.items, options));
      return items.every((item) => item !== undefined) ? items : undefined;
    }
    case 'object':
      return isObject(value) ? fitMembers(value, type, options) : undefined;
    default:
      return hasKind(type, value) ? value : undefined;
  }
}

function fitMembers(members: ObjectValue, object: ObjectType, options: GoOptions): Value | undefined {
  const kept: ObjectValue = new Map();
  for (const [key, member] of members) {
    const property = object.properties.find((each) => each.key === key);
    const type = property?.type ?? undeclaredType(object, key);
    const fitted = type ? fitSample(member, type, options) : member;
    if (fitted !== undefined && !isExternal(property?.notes ?? {}, options)) kept.set(key, fitted);
    else if (property?.required) return undefined;
  }
  return kept;
}

function isExternal({ extensions }: Annotations, { ignoreXgoType }: GoOptions): boolean {
  return !ignoreXgoType && extensions?.has('x-go-type') === true;
}

function hasKind(type: Type, value: Value): boolean {
  if (type.kind === 'union') return type.variants.some((variant) => hasKind(variant, value));
  if (type.kind === 'enum') return type.members.some((member) => equal(member.value, value));
  if (builtinOf(type) === 'time.Time') return typeof value === 'string' && /^\d{4}-\d\d-\d\dT/.test(value);
  return type.kind === 'unknown' || typeName(value) === (type.kind === 'integer' ? 'number' : type.kind);
}

/** The part of a sample that must come back under these options. Undefined if nothing is sure to. */
export function survivingPart(value: Value, given: Type, options: GoOptions): Value | undefined {
  const type = withoutNull(given);
  const losesNothing = isExact(options) && options.enableDefaultAdditionalProperties && !options.requireXgenerate;
  if (value === null) return given.kind === 'unknown' || losesNothing ? value : undefined;
  if (type.kind === 'unknown' || type.kind === 'enum' || (losesNothing && isStruct(type))) return value;
  if (isScalar(value)) return type.kind !== 'object' && keepsSpelling(value, type) ? value : undefined;
  if (type.kind === 'union') {
    const variant = variantFor(value, type);
    return variant ? survivingPart(value, variant, options) : isArray(value) ? [] : new Map();
  }
  if (isArray(value) && type.kind === 'array') {
    const items = value.map((item, index) => survivingPart(item, type.prefix[index] ?? type.items, options));
    const end = items.indexOf(undefined);
    return items.slice(0, end < 0 ? undefined : end) as Value[];
  }
  if (!isObject(value) || type.kind !== 'object') return undefined;
  const members = Array.from(value, ([key, member]) => [key, survivingMember(key, member, type, options)] as const);
  return new Map(members.filter((entry): entry is [string, Value] => entry[1] !== undefined));
}

function survivingMember(key: string, value: Value, object: ObjectType, options: GoOptions): Value | undefined {
  const property = object.properties.find((each) => each.key === key);
  if (!property) {
    const type = undeclaredType(object, key);
    if (type) return survivingPart(value, type, options);
    return !isStruct(object) || (extraOf(object, options) && object.choices.length === 0) ? value : undefined;
  }
  const isEmpty = isScalar(value) ? [0, '', false, null].some((zero) => equal(value, zero)) : [...value].length === 0;
  const isDropped = isEmpty && omitsEmpty(property, options) && !(isExact(options) && !property.required);
  return isDropped || goRoleOf(property, options) === 'skipped'
    ? undefined
    : survivingPart(value, property.type, options);
}

function keepsSpelling(value: Value, type: Type): boolean {
  if (isNumber(value)) return type.kind === 'integer' || numbersEqual(value, toDouble(value));
  const mayBeTime = type.kind === 'union' ? /^\d{4}-\d\d-\d\d.\d/.test(`${value}`) : builtinOf(type) === 'time.Time';
  return !mayBeTime || PLAIN_TIME.test(`${value}`);
}

function undeclaredType({ patterns, extra }: ObjectType, key: string): Type | undefined {
  return patterns.find(({ pattern }) => matches(pattern, key))?.type ?? extra;
}

/** The variant of an array or object, where its tag or its kind leaves no doubt. */
function variantFor(value: Value, { variants, discriminator }: UnionType): Type | undefined {
  const tag = discriminator && isObject(value) ? value.get(discriminator.key) : undefined;
  if (tag !== undefined)
    return variants.find((_, index) => discriminator?.values[index].some((each) => equal(each, tag)));
  const kinds = [isArray(value) ? 'array' : 'object', 'union'];
  const candidates = variants.filter(
    (type) => kinds.includes(type.kind) || (type.kind === 'enum' && type.base === 'mixed'),
  );
  return candidates.length === 1 ? candidates[0] : undefined;
}
