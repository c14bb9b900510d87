import { count, isWorthGuessing, nearest, quote, shorten } from '../diagnostics/words.ts';
import { describeValue } from '../schema/fields.ts';
import { rawKeyword, type SchemaNode } from '../schema/node.ts';
import { Interner } from '../value/interner.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import type { AssertionKeyword } from './assertions.ts';
import { integerFormatOf, stringFormatOf } from './formats.ts';
import type { Instance } from './instance.ts';
import type { Violation, Wanted } from './violation.ts';
import { expectedButFound, showPattern, showValue } from './wording.ts';

const NUMBER_PHRASES = {
  minimum: 'at least',
  maximum: 'at most',
  exclusiveMinimum: 'more than',
  exclusiveMaximum: 'less than',
  multipleOf: 'a multiple of',
} as const;

/** Says why an instance fails one assertion of a node. */
export function explainAssertion(keyword: AssertionKeyword, node: SchemaNode, instance: Instance): Violation[] {
  const { path, value } = instance;
  const expected = (wanted: Wanted, name: string = keyword): Violation[] => [
    { path, node, keyword: name, wanted, message: expectedButFound(wanted, value) },
  ];
  const wrongSize = (limit: number | undefined, size: number, singular: string, plural?: string): Violation[] => {
    const amount = `${keyword.startsWith('min') ? 'at least' : 'at most'} ${count(limit ?? 0, singular, plural)}`;
    const found = typeof value === 'string' && size > 0 ? `${size} in ${quote(value)}` : size || 'none';
    return [{ path, node, keyword, message: `expected ${amount}, found ${found}` }];
  };
  switch (keyword) {
    case 'never':
      return [{ path, node, keyword: 'false', wanted: {}, message: 'no value is allowed here' }];
    case 'types':
      return expected({ types: node.types }, 'type');
    case 'const':
      return expected({ values: [node.const as Value] });
    case 'enum':
      return expected({ values: node.enum });
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
    case 'multipleOf':
      return expected({ phrases: [`${NUMBER_PHRASES[keyword]} ${describeValue(node[keyword] as Value)}`] });
    case 'pattern':
      return expected({
        phrases: [`a string matching ${showPattern(node.pattern?.source ?? '')}${patternAdvice(node)}`],
      });
    case 'format':
      return expected({
        phrases: [`${(stringFormatOf(node) ?? integerFormatOf(node))?.wanted} (format ${node.format})`],
      });
    case 'minLength':
    case 'maxLength':
      return wrongSize(node[keyword], Array.from(value as string).length, 'character');
    case 'minItems':
    case 'maxItems':
      return wrongSize(node[keyword], (value as Value[]).length, 'item');
    case 'minProperties':
    case 'maxProperties':
      return wrongSize(node[keyword], (value as ObjectValue).size, 'property', 'properties');
    case 'uniqueItems':
      return repeatedItems(node, instance);
    case 'required':
      return missingProperties(keyword, node.required ?? [], node, instance);
    case 'dependentRequired':
      return [...(node.dependentRequired ?? [])]
        .filter(([key]) => (value as ObjectValue).has(key))
        .flatMap(([key, names]) => missingProperties(keyword, names, node, instance, `${quote(key)} is present`));
  }
}

/** Editors show these keywords in place of a pattern, and so the authors of schemas write them. */
function patternAdvice(node: SchemaNode): string {
  const advice = rawKeyword(node, 'patternErrorMessage') ?? rawKeyword(node, 'errorMessage');
  return typeof advice === 'string' ? ` (${shorten(advice, 200)})` : '';
}

function repeatedItems(node: SchemaNode, { value, path }: Instance): Violation[] {
  const seen = new Interner();
  const firstIndexes: number[] = [];
  return (value as Value[]).flatMap((item, index) => {
    const id = seen.idOf(item);
    firstIndexes[id] ??= index;
    if (firstIndexes[id] === index) return [];
    const message = `items must be unique, but ${showValue(item)} is also item ${firstIndexes[id]}`;
    return { path: [...path, String(index)], node, keyword: 'uniqueItems', message };
  });
}

function missingProperties(
  keyword: string,
  names: readonly string[],
  node: SchemaNode,
  { value, path }: Instance,
  reason?: string,
): Violation[] {
  const object = value as ObjectValue;
  const wanted = new Set(names);
  const undeclared = [...object.keys()].filter((key) => !node.properties?.has(key) && !wanted.has(key));
  return names
    .filter((name) => !object.has(name))
    .map((name, index) => {
      const isGuessed = node.properties?.has(name) && isWorthGuessing(index, undeclared.length);
      const typo = isGuessed ? nearest(name, undeclared) : undefined;
      const advice = typo === undefined ? '' : `; is ${quote(typo)} a misspelling of it?`;
      const message = `the required property ${quote(name)} is missing${advice}`;
      return {
        path,
        node,
        keyword,
        message,
        reason,
        missing: [name],
        cause: typo === undefined ? undefined : [...path, typo],
      };
    });
}
