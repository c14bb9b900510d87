import { quote } from '../diagnostics/words.ts';
import { type Dialect, ignoresRefSiblings, isAtLeast } from '../schema/dialect.ts';
import { CONSTRAINTS, draftHas, KEYWORDS_BY_TYPE, LIFETIMES, NULLABLE_KEYWORDS } from '../schema/keywords.ts';
import type { SchemaLocation } from '../schema/location.ts';
import { SCHEMA_TYPES } from '../schema/node.ts';
import { STRING_FORMAT_NAMES } from '../validate/formats.ts';
import { quoteAll, showValue } from '../validate/wording.ts';
import { Interner } from '../value/interner.ts';
import { isArray, type Value } from '../value/value.ts';
import type { LintContext } from './context.ts';

/** The rules that look at the keywords of one schema as they are written. */
export function checkKeywords(schema: SchemaLocation, context: LintContext): void {
  const { dialect } = schema.resource;
  if (schema.child('$ref') && ignoresRefSiblings(dialect)) {
    checkBesideReference(schema, dialect, context);
    return;
  }
  checkApplicability(schema, context);
  checkDependentKeywords(schema, dialect, context);
  checkFormat(schema, context);
  checkDraft(schema, dialect, context);
  checkEnum(schema, context);
}

function nameOf({ openapi, draft }: Dialect): string {
  if (openapi === undefined) return `draft ${draft}`;
  return openapi === '2.0' ? 'Swagger 2.0' : `OpenAPI ${openapi === '3.1' ? '3.1 and later' : openapi}`;
}

function checkBesideReference(schema: SchemaLocation, dialect: Dialect, context: LintContext): void {
  for (const field of schema.members()) {
    if (!CONSTRAINTS.has(field.key) || NULLABLE_KEYWORDS.includes(field.key)) continue;
    context.report({
      rule: 'ignored-beside-ref',
      location: field,
      message: `"${field.key}" is ignored beside "$ref" in ${nameOf(dialect)}`,
      remedy: 'move the "$ref" into an "allOf" to apply both, or remove this',
    });
  }
}

/** What an author who wrote the one for the wrong type probably wanted. */
const COUNTERPARTS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  min: { number: 'minimum', string: 'minLength', array: 'minItems', object: 'minProperties' },
  max: { number: 'maximum', string: 'maxLength', array: 'maxItems', object: 'maxProperties' },
};

function checkApplicability(schema: SchemaLocation, context: LintContext): void {
  const stated = [schema.child('type')?.raw ?? []].flat(1) as Value[];
  const names = SCHEMA_TYPES.filter((type) => stated.includes(type));
  if (names.length === 0 || names.length < stated.length) return;
  const types = new Set<string>(names.map((type) => (type === 'integer' ? 'number' : type)));
  for (const [type, keywords] of Object.entries(KEYWORDS_BY_TYPE)) {
    for (const field of types.has(type) ? [] : keywords.flatMap((keyword) => schema.child(keyword) ?? [])) {
      // Swagger's parameters are their own schemas, and there `required` is a flag.
      if (field.key === 'required' && !isArray(field.raw)) continue;
      const counterpart = [...types].map((own) => COUNTERPARTS[field.key.slice(0, 3)]?.[own]).find(Boolean);
      const belongsInItems = types.has('array') && schema.child('items');
      context.report({
        rule: 'inapplicable-keyword',
        location: field,
        message: `"${field.key}" concerns only ${type}s, but the type is ${quoteAll(names, 'or')}`,
        remedy:
          counterpart && !schema.child(counterpart)
            ? `did you mean "${counterpart}"?`
            : `${belongsInItems ? 'move it into "items"' : 'correct "type"'}, or remove it`,
      });
    }
  }
}

/** The keywords that count only beside another. */
const DEPENDS_ON = new Map([
  ['then', 'if'],
  ['else', 'if'],
  ['minContains', 'contains'],
  ['maxContains', 'contains'],
]);

function checkDependentKeywords(schema: SchemaLocation, dialect: Dialect, context: LintContext): void {
  for (const [keyword, needed] of DEPENDS_ON) {
    const location = schema.child(keyword);
    if (!location || schema.child(needed) || !(dialect.lenient || draftHas(dialect, keyword))) continue;
    const message = `"${keyword}" has no effect without "${needed}" beside it`;
    context.report({ rule: 'inapplicable-keyword', location, message, remedy: `add "${needed}", or remove this` });
  }
}

function checkFormat(schema: SchemaLocation, context: LintContext): void {
  const location = schema.child('format');
  const written = location?.raw;
  if (!location || typeof written !== 'string') return;
  const letters = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();
  const meant = STRING_FORMAT_NAMES.find((name) => letters(name) === letters(written));
  if (meant === undefined || meant === written) return;
  const message = `${quote(written)} is no known format, so it is not checked`;
  context.report({ rule: 'misspelt-format', location, message, remedy: `did you mean ${quote(meant)}?` });
}

const SUCCESSORS: Readonly<Record<string, string>> = {
  id: 'write "$id"',
  dependencies: 'write "dependentRequired" for lists of names, and "dependentSchemas" for schemas',
  additionalItems: 'list the first items under "prefixItems", and describe the rest with "items"',
  $recursiveRef: 'write "$dynamicRef"',
  $recursiveAnchor: 'write "$dynamicAnchor"',
};

/** What draft 4 has, and OpenAPI left out before 3.1. */
const NOT_IN_OLD_OPENAPI = new Set(['patternProperties', 'dependencies', 'additionalItems']);

function checkDraft(schema: SchemaLocation, dialect: Dialect, context: LintContext): void {
  const isOldOpenApi = dialect.openapi !== undefined && dialect.lenient;
  // A schema that names no draft may use the keywords of any.
  if (dialect.lenient && !isOldOpenApi) return;
  for (const field of schema.members()) {
    const { key, raw } = field;
    const report = (remedy: string): void =>
      context.report({
        rule: 'other-draft-keyword',
        location: field,
        message: `"${key}" is no keyword of ${nameOf(dialect)}`,
        remedy,
      });
    const since = LIFETIMES.get(key)?.since;
    if (key === 'nullable' && raw === true && !dialect.lenient) report('to allow null, add "null" to "type"');
    else if (isOldOpenApi) {
      const isLater = CONSTRAINTS.has(key) && (NOT_IN_OLD_OPENAPI.has(key) || !draftHas(dialect, key));
      if (isLater)
        report(
          key === 'const'
            ? 'write an "enum" of one value'
            : 'other tools may ignore it; move to OpenAPI 3.1, or remove it',
        );
    } else if (since === undefined || draftHas(dialect, key) || (key === 'id' && typeof raw !== 'string')) continue;
    else if (isAtLeast(dialect, since)) report(SUCCESSORS[key]);
    else report(`it came with draft ${since}: name that or a later one in "$schema", or remove it`);
  }
}

function checkEnum(schema: SchemaLocation, context: LintContext): void {
  const field = schema.child('enum');
  if (!field || !isArray(field.raw)) return;
  const { length } = field.raw;
  const interner = new Interner();
  const repeats = field.members().filter(({ raw }) => interner.size !== interner.idOf(raw));
  // A list such as `enumDescriptions` describes the values by their positions.
  const hasParallelList = schema
    .members()
    .some(({ key, raw }) => key !== 'enum' && isArray(raw) && (/enum/i.test(key) || raw.length === length));
  const firstOf = ({ raw }: SchemaLocation): SchemaLocation | undefined =>
    field.members().find((item) => interner.idOf(item.raw) === interner.idOf(raw));
  for (const repeat of repeats) {
    context.report({
      rule: 'repeated-enum-value',
      location: repeat,
      message: `${showValue(repeat.raw)} is listed more than once`,
      remedy: 'remove it, or correct it if another value was meant',
      fix: hasParallelList ? undefined : (edits) => edits.remove(repeat, firstOf(repeat)),
    });
  }
}

/** `refusesNull` is asked only of a schema that says `nullable: true`. */
export function checkNullable(schema: SchemaLocation, refusesNull: () => boolean, context: LintContext): void {
  const field = NULLABLE_KEYWORDS.map((keyword) => schema.child(keyword)).find((flag) => flag?.raw === true);
  const { dialect } = schema.resource;
  if (!field || !dialect.lenient || !refusesNull()) return;
  const listed = schema.child('enum')?.raw;
  const hasType = schema.child('type') !== undefined && !schema.child('$ref');
  const lacksNull = hasType && isArray(listed) && !listed.includes(null);
  const nullSchema = dialect.openapi ? `{"type": "string", "${field.key}": true, "enum": [null]}` : '{"type": "null"}';
  const cause = lacksNull
    ? '"enum" does not list it'
    : hasType
      ? 'the other keywords refuse it'
      : 'it only adds null to a "type" beside it';
  context.report({
    rule: 'ineffective-nullable',
    location: field,
    message: `${quote(field.key)} does not allow null here: ${schema.child('$ref') ? 'it is ignored beside "$ref"' : cause}`,
    remedy: lacksNull ? 'add null to "enum"' : `put this schema in an "anyOf" with ${nullSchema}`,
  });
}
