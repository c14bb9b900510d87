import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { nearest, quote } from '../diagnostics/words.ts';
import { isArray, isObject, type ObjectValue, type Value } from '../value/value.ts';
import { assertsFormats, type Dialect, understands } from './dialect.ts';
import {
  misshapen,
  readBoolean,
  readCount,
  readMembers,
  readNames,
  readNumber,
  readPattern,
  readPositive,
  readString,
} from './fields.ts';
import { NULLABLE_KEYWORDS } from './keywords.ts';
import type { SchemaLocation } from './location.ts';
import { type OpenNode, SCHEMA_TYPES, type SchemaType } from './node.ts';

/** Annotations of the wrong shape are passed over: they cannot change a verdict. */
export function readAnnotations(node: OpenNode, raw: ObjectValue): void {
  for (const keyword of raw.keys()) {
    const value = raw.get(keyword) as Value;
    if (keyword === 'title' || keyword === 'description') {
      if (typeof value === 'string') node[keyword] = value;
    } else if (keyword === 'deprecated' || keyword === 'readOnly' || keyword === 'writeOnly') {
      if (value === true) node[keyword] = true;
    } else if (keyword === 'default') node.default = value;
    else if (keyword === 'example') node.examples = [value, ...(node.examples ?? [])];
    else if (keyword === 'examples' && isArray(value)) node.examples = [...(node.examples ?? []), ...value];
    else if (keyword.startsWith('x-')) node.extensions = new Map(node.extensions).set(keyword, value);
  }
}

export function readFormat(node: OpenNode, location: SchemaLocation, dialect: Dialect): void {
  const format = location.get('format');
  if (format === undefined) return;
  node.format = typeof format === 'string' ? format : readString(location.child('format') as SchemaLocation);
  if (assertsFormats(dialect)) node.assertsFormat = true;
}

const COUNTS = ['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const;

/** The keywords of the validation vocabulary, other than `type`. */
export function readAssertions(node: OpenNode, location: SchemaLocation, dialect: Dialect, warn: Warn): void {
  readValues(node, location, dialect);
  readBound(node, location, dialect, 'minimum', 'exclusiveMinimum');
  readBound(node, location, dialect, 'maximum', 'exclusiveMaximum');
  readRequired(node, location, dialect, warn);
  for (const keyword of COUNTS) {
    const field = location.child(keyword);
    if (field) node[keyword] = readCount(field);
  }
  const [multipleOf, pattern, unique] = [
    location.child('multipleOf'),
    location.child('pattern'),
    location.child('uniqueItems'),
  ];
  if (multipleOf) node.multipleOf = readPositive(multipleOf);
  if (pattern) node.pattern = readPattern(readString(pattern), pattern, 'value');
  if (unique && readBoolean(unique)) node.uniqueItems = true;
  if (!understands(dialect, '2019-09')) return;
  for (const keyword of ['minContains', 'maxContains'] as const) {
    const field = location.child(keyword);
    if (field && location.child('contains')) node[keyword] = readCount(field);
  }
  const dependent = location.child('dependentRequired');
  if (dependent) node.dependentRequired = new Map(readMembers(dependent).map((entry) => [entry.key, readNames(entry)]));
}

export function readTypes(node: OpenNode, location: SchemaLocation, dialect: Dialect): void {
  const stated = location.get('type');
  // Swagger's `file` stands for an upload, about which JSON has nothing to say.
  if (stated === undefined || (stated === 'file' && dialect.openapi)) return;
  const single = SCHEMA_TYPES.find((name) => name === stated);
  node.types = single ? [single] : readTypeList(location.child('type') as SchemaLocation);
  const nullable = NULLABLE_KEYWORDS.some((keyword) => location.get(keyword) === true);
  if (nullable && dialect.lenient && !node.types.includes('null')) {
    node.types = [...node.types, 'null'];
    node.nullAdded = true;
  }
}

function readTypeList(field: SchemaLocation): SchemaType[] {
  const names = isArray(field.raw) ? field.members() : [field];
  if (names.length === 0)
    throw new JsonKnifeError('faulty schema: "type" lists no type', { code: 'invalid-schema', place: field.place() });
  return [...new Set(names.map(readType))];
}

const TYPE_SYNONYMS: ReadonlyMap<Value, SchemaType> = new Map([
  ['int', 'integer'],
  ['float', 'number'],
  ['double', 'number'],
  ['bool', 'boolean'],
  ['str', 'string'],
  ['list', 'array'],
  ['dict', 'object'],
  ['map', 'object'],
  [null, 'null'],
]);

function readType(location: SchemaLocation): SchemaType {
  const { raw } = location;
  const type = SCHEMA_TYPES.find((name) => name === raw);
  if (type) return type;
  const meant = TYPE_SYNONYMS.get(raw) ?? (typeof raw === 'string' ? nearest(raw, SCHEMA_TYPES) : undefined);
  const hint = meant && `did you mean ${quote(meant)}${raw === null ? ', in quotes' : ''}?`;
  throw misshapen(location, `one of ${SCHEMA_TYPES.map(quote).join(', ')}`, hint);
}

function readValues(node: OpenNode, location: SchemaLocation, dialect: Dialect): void {
  const [constant, choices] = [location.child('const'), location.child('enum')];
  if (constant && understands(dialect, '6')) node.const = constant.raw;
  if (!choices) return;
  if (!isArray(choices.raw)) throw misshapen(choices, 'an array');
  node.enum = choices.raw;
}

function readBound(
  node: OpenNode,
  location: SchemaLocation,
  dialect: Dialect,
  inclusive: 'minimum' | 'maximum',
  exclusive: 'exclusiveMinimum' | 'exclusiveMaximum',
): void {
  const [bound, strict] = [location.child(inclusive), location.child(exclusive)];
  const isFlag = strict && (dialect.lenient ? typeof strict.raw === 'boolean' : dialect.draft === '4');
  if (strict && !isFlag) node[exclusive] = readNumber(strict);
  const excluded = isFlag && readBoolean(strict);
  if (bound) node[excluded ? exclusive : inclusive] = readNumber(bound);
}

function readRequired(node: OpenNode, location: SchemaLocation, dialect: Dialect, warn: Warn): void {
  const field = location.child('required');
  if (!field) return;
  if (typeof field.raw !== 'boolean') {
    node.required = readNames(field);
    return;
  }
  const hint = 'list the name under "required" in the object that holds the property';
  if (!dialect.openapi) throw misshapen(field, 'an array of property names', hint);
  // A Swagger parameter is its own schema, and there the flag is in its place.
  const isParameter = isObject(location.raw) && location.raw.has('in');
  if (field.raw && !isParameter) warn({ message: '"required": true has no effect here', place: field.place(), hint });
}
