// Turns a schema as Kubernetes writes it into a draft 7 JSON Schema that means what a cluster enforces. Each keyword
// stays at its path, so that messages about the result point into the original file.
import { nearest, quote } from '../diagnostics/words.ts';
import { describeValue } from '../schema/fields.ts';
import { showPattern } from '../validate/wording.ts';
import { equal } from '../value/equal.ts';
import { fromPlain } from '../value/plain.ts';
import { childOf, type Path, valueAt } from '../value/pointer.ts';
import { isArray, isObject, type ObjectValue, type TypeName, typeName, type Value } from '../value/value.ts';
import { fromGoPattern, GoPatternError } from './go-pattern.ts';
import { formatRule, type NameRule, objectMeta, type PlainSchema, UNIQUE_BY, WANTED } from './syntax.ts';

export const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
export const PRESERVES_UNKNOWN = 'x-kubernetes-preserve-unknown-fields';
export const INT_OR_STRING = 'x-kubernetes-int-or-string';
export const LIST_TYPE = 'x-kubernetes-list-type';
export const LIST_MAP_KEYS = 'x-kubernetes-list-map-keys';
export const CEL_RULES = 'x-kubernetes-validations';
const EMBEDDED = 'x-kubernetes-embedded-resource';

const TYPES = ['object', 'array', 'string', 'integer', 'number', 'boolean'];
const JUNCTORS = ['allOf', 'anyOf', 'oneOf'];
/** The formats in this list mean the same to a cluster and to JSON Schema. A cluster ignores a format that it does not know. */
const SHARED_FORMATS = [
  'int32',
  'int64',
  'float',
  'double',
  'byte',
  'password',
  'date',
  'date-time',
  'ipv4',
  'ipv6',
  'hostname',
  'email',
];
const FORBIDDEN = ['definitions', 'dependencies', 'id', 'patternProperties', 'additionalItems', '$schema'];
const FORBIDDEN_IN_JUNCTORS = ['description', 'type', 'default', 'additionalProperties', 'nullable'];

const SHAPES: readonly (readonly [keywords: RegExp, type: TypeName])[] = [
  [/^(?:m(?:in|ax)(?:imum|Length|Items|Properties)|multipleOf)$/, 'number'],
  [/^(?:required|enum|allOf|anyOf|oneOf)$/, 'array'],
  [/^(?:pattern|format)$/, 'string'],
  [/^properties$/, 'object'],
];

export interface StructuralRules {
  /** Whether a member that an object's schema does not declare is an error. */
  isClosed(schema: ObjectValue): boolean;
  /** Whether each field must state its type, as in a CRD of `apiextensions.k8s.io/v1`. */
  readonly isStructural: boolean;
  /** Takes what leaves the schema without a meaning. */
  onFault(path: Path, message: string, hint?: string): void;
  /** Takes what a cluster refuses although its meaning is plain. */
  onObjection?(path: Path, message: string): void;
}

export function objectOf(plain: PlainSchema): ObjectValue {
  return fromPlain(plain) as ObjectValue;
}

/** Inside `allOf`, `anyOf`, `oneOf` and `not`, a schema only adds constraints, and declares no field. */
export function translate(written: Value, path: Path, rules: StructuralRules, isInJunctor = false): ObjectValue {
  if (!isObject(written)) {
    rules.onFault(path, `a schema must be an object, not ${describeValue(written)}`);
    return new Map();
  }
  const schema = new Map([...written].filter(isStated));
  const result: ObjectValue = new Map();
  for (const [keyword, value] of schema) {
    const below = (child: Value, ...keys: string[]): Value =>
      translate(
        child,
        [...path, keyword, ...keys],
        rules,
        isInJunctor || keyword === 'not' || JUNCTORS.includes(keyword),
      );
    if (keyword === 'properties' && isObject(value)) {
      result.set(keyword, new Map(Array.from(value, ([name, member]) => [name, below(member, name)])));
    } else if (JUNCTORS.includes(keyword) && isArray(value)) {
      if (schema.get(INT_OR_STRING) === true && isIntOrString(value)) continue;
      const parts = value.map((part, index) =>
        schema.get(INT_OR_STRING) === true && isIntOrString(childOf(part, 'anyOf')) ? true : below(part, String(index)),
      );
      result.set(keyword, parts);
    } else if (keyword === 'items' || keyword === 'not' || (keyword === 'additionalProperties' && isObject(value))) {
      result.set(keyword, below(value));
    } else result.set(keyword, value);
  }
  if (rules.isStructural) checkStructure(schema, path, rules, isInJunctor);
  translateScalars(result, path, rules);
  // `decode.ts` compares the keys of a map's items. The weaker `uniqueItems` is for the other commands, which take only CRDs.
  if (schema.get(LIST_TYPE) === 'set' || (schema.get(LIST_TYPE) === 'map' && rules.isStructural))
    result.set('uniqueItems', true);
  if (schema.get(LIST_TYPE) === 'map') result.set(UNIQUE_BY, schema.get(LIST_MAP_KEYS) ?? []);
  if (isInJunctor) return result;
  if (schema.get(EMBEDDED) === true) addResourceMembers(result, 'pathSegment', ['apiVersion', 'kind']);
  const isOpen = schema.get(PRESERVES_UNKNOWN) === true || result.has('additionalProperties');
  if (!isOpen && rules.isClosed(schema)) result.set('additionalProperties', false);
  else if (isOpen && isObject(result.get('items')))
    keepUnknown(result.get('items') as ObjectValue, schema.get('items'));
  const required = result.get('required');
  const lacksDefault = (name: Value): boolean =>
    childOf(childOf(result.get('properties') ?? null, String(name)) ?? null, 'default') === undefined;
  if (isArray(required)) result.set('required', required.filter(lacksDefault));
  return result;
}

/** Go reads null and an empty text or list as an absent keyword, except where the keyword holds data. */
function isStated([keyword, value]: [string, Value]): boolean {
  if (keyword === 'default' || keyword === 'example') return value !== null;
  return value !== null && value !== '' && !(isArray(value) && value.length === 0);
}

/** On an array, `x-kubernetes-preserve-unknown-fields` keeps the unknown members of its items. */
function keepUnknown(items: ObjectValue, written: Value = null): void {
  if (childOf(written, 'additionalProperties') === undefined) items.delete('additionalProperties');
}

/** Whether a list is the `anyOf` that may be written beside `x-kubernetes-int-or-string`. */
function isIntOrString(branches: Value | undefined): boolean {
  const typeOf = (branch: Value): Value | undefined =>
    isObject(branch) && branch.size === 1 ? branch.get('type') : '';
  return isArray(branches) && branches.map(typeOf).sort().join() === 'integer,string';
}

function translateScalars(schema: ObjectValue, path: Path, rules: StructuralRules): void {
  const [pattern, format] = [schema.get('pattern'), schema.get('format')];
  if (schema.get(INT_OR_STRING) === true || (format === 'int-or-string' && !rules.isStructural))
    schema.set('type', ['integer', 'string']);
  if (schema.get('nullable') === true && schema.has('type'))
    schema.set('type', [schema.get('type') as Value, 'null'].flat());
  schema.delete('nullable');
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ]) {
    if (schema.get(flag) === true && schema.has(bound)) {
      schema.set(flag, schema.get(bound) as Value).delete(bound);
    } else if (typeof schema.get(flag) === 'boolean') schema.delete(flag);
  }
  if (typeof pattern === 'string') {
    try {
      const translated = fromGoPattern(pattern);
      if (translated !== pattern)
        schema.set('pattern', translated).set(WANTED, `a string matching ${showPattern(pattern)}`);
    } catch (error) {
      if (!(error instanceof GoPatternError)) throw error;
      rules.onFault([...path, 'pattern'], `${quote(pattern)} is not a pattern that Go reads: ${error.message}`);
      schema.delete('pattern');
    }
  }
  if (format === 'datetime') schema.set('format', 'date-time');
  else if (typeof format === 'string' && !SHARED_FORMATS.includes(format)) {
    schema.delete('format');
    const rule = formatRule(format);
    if (rule) addConstraints(schema, { ...rule, type: undefined });
  }
}

/** Adds keywords to a schema. They go under `allOf` if it has one of them already. */
function addConstraints(schema: ObjectValue, constraints: PlainSchema): void {
  const added = objectOf(constraints);
  added.delete('type');
  const parts = schema.get('allOf');
  if ([...added.keys()].some((keyword) => schema.has(keyword)))
    schema.set('allOf', [...(isArray(parts) ? parts : []), added]);
  else for (const [keyword, value] of added) schema.set(keyword, value);
}

/** Declares `apiVersion`, `kind` and `metadata`, which every resource has whether or not its schema says so. */
export function addResourceMembers(schema: ObjectValue, nameRule: NameRule, required: readonly string[]): void {
  const written = schema.get('properties');
  const declared = isObject(written) ? written : new Map<string, Value>();
  const metadata = objectOf(objectMeta(nameRule));
  const members = metadata.get('properties') as ObjectValue;
  for (const name of ['name', 'generateName']) {
    const own = childOf(childOf(declared.get('metadata') ?? null, 'properties') ?? null, name);
    if (!isObject(own)) continue;
    addConstraints(own, Object.fromEntries(members.get(name) as ObjectValue));
    members.set(name, own);
  }
  const typeMembers = ['apiVersion', 'kind'].map((name): [string, Value] => [name, objectOf({ type: 'string' })]);
  schema.set('properties', new Map([...typeMembers, ['metadata', null], ...declared, ['metadata', metadata]]));
  const others = schema.get('required') ?? [];
  if (isArray(others)) schema.set('required', [...new Set([...required, ...others])]);
}

function checkStructure(schema: ObjectValue, path: Path, rules: StructuralRules, isInJunctor: boolean): void {
  const type = schema.get('type');
  const fault = (keyword: string, message: string, hint?: string): void =>
    rules.onFault([...path, keyword], message, hint);
  const object = (keyword: string, message: string): void => rules.onObjection?.([...path, keyword], message);
  if (schema.has('$ref')) fault('$ref', '"$ref" is not allowed', 'write the schema out in its place');
  else if (type !== undefined && !TYPES.includes(type as string)) {
    const close = typeof type === 'string' ? nearest(type, TYPES) : undefined;
    fault(
      'type',
      `"type" must be one of ${TYPES.join(', ')}, not ${describeValue(type)}`,
      close && `did you mean ${quote(close)}?`,
    );
  } else if (!isInJunctor && type === undefined && !schema.get(INT_OR_STRING) && !schema.get(PRESERVES_UNKNOWN)) {
    fault(
      nearest('type', schema.keys()) ?? 'type',
      'this schema has no "type"',
      `for any value, write ${PRESERVES_UNKNOWN}: true`,
    );
  } else if (!isInJunctor && type === 'array' && !schema.has('items')) fault('type', 'an array needs "items"');
  if (schema.get(LIST_TYPE) === 'map' && !isArray(schema.get(LIST_MAP_KEYS)))
    fault(LIST_TYPE, `a list of the type "map" needs ${quote(LIST_MAP_KEYS)}`);
  for (const [keyword, value] of schema) {
    const wanted = SHAPES.find(([keywords]) => keywords.test(keyword))?.[1];
    if (wanted && typeName(value) !== wanted)
      fault(
        keyword,
        `${quote(keyword)} must be ${/^[ao]/.test(wanted) ? 'an' : 'a'} ${wanted}, not ${describeValue(value)}`,
      );
  }
  for (const keyword of FORBIDDEN) if (schema.has(keyword)) object(keyword, `a CRD may not use ${quote(keyword)}`);
  for (const keyword of isInJunctor ? FORBIDDEN_IN_JUNCTORS : []) {
    if (schema.get(keyword)) object(keyword, `${quote(keyword)} is not allowed inside allOf, anyOf, oneOf or not`);
  }
  if (schema.get('uniqueItems') === true)
    object('uniqueItems', `a CRD may not use "uniqueItems"; write ${LIST_TYPE}: set`);
  const [properties, additional = true] = [schema.get('properties'), schema.get('additionalProperties')];
  if (isObject(properties) && properties.size > 0 && additional !== true)
    object('additionalProperties', '"additionalProperties" may not stand beside "properties"');
  if (schema.get(PRESERVES_UNKNOWN) === false) object(PRESERVES_UNKNOWN, 'this must be true, or be left out');
  checkMapKeys(schema, object);
  checkDefault(schema, object);
}

type Objector = (keyword: string, message: string) => void;

function checkMapKeys(list: ObjectValue, object: Objector): void {
  const [keys, required] = [list.get(LIST_MAP_KEYS), valueAt(list, ['items', 'required'])];
  for (const key of isArray(keys) ? keys.map(String) : []) {
    const hasDefault = valueAt(list, ['items', 'properties', key, 'default']) !== undefined;
    if (!hasDefault && !(isArray(required) && required.includes(key)))
      object(LIST_MAP_KEYS, `the key ${quote(key)} must be required of the items, or have a default`);
  }
}

/** A cluster checks a default against the whole schema. This covers its type and its `enum`. */
function checkDefault(schema: ObjectValue, object: Objector): void {
  const [value, type, choices] = ['default', 'type', 'enum'].map((keyword) => schema.get(keyword));
  if (value === undefined || schema.get(INT_OR_STRING) === true) return;
  if (type !== undefined && typeName(value) !== (type === 'integer' ? 'number' : type))
    object('default', `the default must have the type ${quote(String(type))}, unlike ${describeValue(value)}`);
  else if (isArray(choices) && !choices.some((choice) => equal(choice, value)))
    object('default', 'the default is not among the values of "enum"');
}

/** The schema as it is written, but with its patterns in a syntax that we read where they are not already. */
export function withReadablePatterns(schema: Value): Value {
  if (isArray(schema)) return schema.map(withReadablePatterns);
  if (!isObject(schema)) return schema;
  const readable = (pattern: string): string => {
    try {
      return /\(\?[imsUP-]|\\[AzQ]|\\p[^{]|\[:\w+:\]/.test(pattern) ? fromGoPattern(pattern) : pattern;
    } catch {
      return pattern;
    }
  };
  return new Map(
    Array.from(schema, ([key, value]) => [
      key,
      key === 'pattern' && typeof value === 'string' && schema.has('type')
        ? readable(value)
        : withReadablePatterns(value),
    ]),
  );
}
