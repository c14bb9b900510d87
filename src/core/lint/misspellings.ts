import { distance } from 'fastest-levenshtein';
import { nearest, quote } from '../diagnostics/words.ts';
import { CONSTRAINTS, LIFETIMES } from '../schema/keywords.ts';
import type { SchemaLocation } from '../schema/location.ts';
import { SCHEMA_TYPES } from '../schema/node.ts';
import { isArray, isNumber, isObject, type Value } from '../value/value.ts';
import type { LintContext } from './context.ts';

type Fits = (value: Value) => boolean;

const isText: Fits = (value) => typeof value === 'string';
const isFlag: Fits = (value) => typeof value === 'boolean';
const isSchema: Fits = (value) => isObject(value) || isFlag(value);
const isTypeName: Fits = (value) => SCHEMA_TYPES.some((type) => type === value);
const listOf =
  (fits: Fits): Fits =>
  (value) =>
    isArray(value) && value.every(fits);
const namedOf =
  (fits: Fits): Fits =>
  (value) =>
    isObject(value) && [...value.values()].every(fits);

function shaped(fits: Fits, keywords: string): [string, Fits][] {
  return keywords.split(' ').map((keyword) => [keyword, fits]);
}

/** The keywords that a typo is looked for against, with the values that they take. */
const SHAPES: ReadonlyMap<string, Fits> = new Map([
  ...shaped(isText, 'title description pattern format $schema $comment $anchor contentEncoding contentMediaType'),
  ...shaped((value) => typeof value === 'string' && /#|\.\w+$/.test(value), '$ref'),
  ...shaped(isFlag, 'uniqueItems readOnly writeOnly deprecated nullable'),
  ...shaped(
    isNumber,
    'minimum maximum multipleOf minLength maxLength minItems maxItems minContains maxContains minProperties maxProperties',
  ),
  ...shaped((value) => isNumber(value) || isFlag(value), 'exclusiveMinimum exclusiveMaximum'),
  ...shaped((value) => isTypeName(value) || listOf(isTypeName)(value), 'type'),
  ...shaped(listOf(isText), 'required'),
  ...shaped(isArray, 'enum examples'),
  ...shaped(listOf(isSchema), 'allOf anyOf oneOf prefixItems'),
  ...shaped((value) => isObject(value) || listOf(isObject)(value), 'items'),
  ...shaped(isObject, 'contains propertyNames then else discriminator dependencies dependentRequired dependentSchemas'),
  ...shaped(isSchema, 'additionalProperties additionalItems unevaluatedProperties unevaluatedItems'),
  ...shaped(namedOf(isSchema), 'properties patternProperties definitions $defs'),
  ...shaped(() => true, 'default const example'),
]);

/** Keywords of other vocabularies, and words of their own, that happen to lie close to one of those. */
const OTHER_WORDS = new Set([
  ...[
    'comment',
    'comments',
    '$comments',
    'schema',
    'anchor',
    'contentSchema',
    'cost',
    'count',
    'when',
    'theme',
    'times',
  ],
  ...['requires', 'patterns', 'formats', 'titles', 'defaults', 'descriptions', 'deprecates', 'contain', 'container'],
  ...['num', 'terms', 'noneOf'],
]);

/** Correcting these changes no verdict. */
const NOTES = new Set(['title', 'description', '$comment', 'deprecated', 'example', 'examples']);

function meantBy({ key, raw }: SchemaLocation): string | undefined {
  if (SHAPES.has(key) || CONSTRAINTS.has(key) || LIFETIMES.has(key) || OTHER_WORDS.has(key)) return undefined;
  // A prefix marks a keyword as the author's own, or as switched off.
  if (!/^\$?[a-z]/i.test(key.trim()) || /^x-/i.test(key)) return undefined;
  const word = key.replace(/[\s_-]/g, '').toLowerCase();
  const candidates = [...SHAPES].filter(([, fits]) => fits(raw)).map(([keyword]) => keyword);
  const close = nearest(
    word,
    candidates.filter((keyword) => word[0] !== '$' || keyword[0] === '$'),
  );
  if (close === undefined) return undefined;
  const isReordered = [...word].sort().join() === [...close.toLowerCase()].sort().join();
  return isReordered || distance(word, close.toLowerCase()) <= (close.length > 9 ? 2 : 1) ? close : undefined;
}

/** `holdsSchemas` tells the members that references lead into, which are there on purpose. */
export function checkSpelling(
  schema: SchemaLocation,
  holdsSchemas: (field: SchemaLocation) => boolean,
  context: LintContext,
): void {
  const proposed = new Set<string>();
  for (const field of schema.members()) {
    const meant = meantBy(field);
    if (meant === undefined || schema.child(meant) || holdsSchemas(field)) continue;
    const isSafe = NOTES.has(meant) && !proposed.has(meant);
    proposed.add(meant);
    context.report({
      rule: 'misspelt-keyword',
      location: field,
      message: `${quote(field.key)} is no keyword, so it has no effect`,
      remedy: `did you mean ${quote(meant)}?`,
      fix: isSafe ? (edits) => edits.rename(field, meant) : undefined,
    });
  }
}
