import { rawKeyword, type SchemaNode } from '../schema/node.ts';
import type { Value } from '../value/value.ts';
import { decodeDeepObject } from './deep-object.ts';
import type { ParameterStyle, Serialization } from './model.ts';
import { formDecode } from './percent.ts';
import { groupByName, MalformedText, type TextReader } from './text-values.ts';
import { kindsOf, mayBe } from './value-kinds.ts';

/** A named value and the way in which it is written. */
export interface StyledField extends Serialization {
  readonly name: string;
  readonly schema: SchemaNode | undefined;
}

/** Undoes the escaping of the place where the text stands. It is applied after delimiters have been found. */
export type Unescape = (text: string) => string;

/** The `name=value` pairs of a query, a form or a `Cookie` header. The values are still escaped. */
export interface EscapedPairs {
  readonly values: ReadonlyMap<string, readonly string[]>;
  readonly unescape: Unescape;
}

export function splitPair(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

export function queryPairs(query: string): EscapedPairs {
  const values = new Map<string, string[]>();
  for (let start = 0, end = 0; start < query.length; start = end + 1) {
    end = query.indexOf('&', start);
    if (end < 0) end = query.length;
    if (end === start) continue;
    const [escaped, value] = splitPair(query.slice(start, end));
    const name = formDecode(escaped);
    if (!values.get(name)?.push(value)) values.set(name, [value]);
  }
  return { values, unescape: formDecode };
}

export const DELIMITERS: Readonly<Partial<Record<ParameterStyle, string>>> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
};
const COLLECTION_DELIMITERS: ReadonlyMap<Value | undefined, string> = new Map([
  ['ssv', ' '],
  ['tsv', '\t'],
  ['pipes', '|'],
]);

/** In Swagger, an array inside an array has a `collectionFormat` of its own. */
export function innerDelimiter(items: SchemaNode | undefined): string | undefined {
  if (items?.origin.file.dialect.openapi !== '2.0' || !mayBe(items, 'array')) return undefined;
  return COLLECTION_DELIMITERS.get(rawKeyword(items, 'collectionFormat')) ?? ',';
}

function readList(reader: TextReader, schema: SchemaNode | undefined, texts: readonly string[]): Value {
  const { items } = kindsOf(schema);
  const delimiter = innerDelimiter(items);
  return delimiter ? texts.map((text) => readList(reader, items, text.split(delimiter))) : reader.array(schema, texts);
}

/** The ways to cut a list into unescaped pieces, the specification's first. */
function splittings(text: string, delimiters: readonly string[], unescaped: Unescape): string[][] {
  if (text === '') return [[], ['']];
  return delimiters.flatMap((delimiter) => {
    // A space or a bar cannot stand in a URL, so it is escaped even as a delimiter. Many clients escape commas too.
    const afterUnescaping = unescaped(text).split(delimiter);
    if (!',.;'.includes(delimiter)) return [afterUnescaping];
    const pieces = text.split(delimiter).map(unescaped);
    return pieces.length === afterUnescaping.length ? [pieces] : [pieces, afterUnescaping];
  });
}

function alternatingPairs(pieces: readonly string[]): [string, string][] | undefined {
  if (pieces.length % 2 === 1) return undefined;
  return Array.from({ length: pieces.length / 2 }, (_, at) => [pieces[2 * at], pieces[2 * at + 1]]);
}

/** A value that is written as one text: `blue`, `blue,black`, `R,100,G,200` or, if exploded, `R=100,G=200`. */
function decodeDelimited(
  reader: TextReader,
  { schema, explode }: Pick<StyledField, 'schema' | 'explode'>,
  text: string,
  delimiters: readonly string[],
  unescaped: Unescape,
): Value {
  const { types } = kindsOf(schema);
  const [isList, isMap] = [mayBe(schema, 'array'), mayBe(schema, 'object')];
  if (!isList && !isMap) return reader.scalar(schema, unescaped(text));
  const readings: Value[] = [];
  for (const pieces of splittings(text, delimiters, unescaped)) {
    if (isList) readings.push(readList(reader, schema, pieces));
    const hasNames = explode && pieces.every((piece) => piece.includes('='));
    const members = !isMap
      ? undefined
      : hasNames
        ? pieces.map(splitPair)
        : explode
          ? undefined
          : alternatingPairs(pieces);
    if (members) readings.push(reader.object(schema, members));
  }
  if ((types?.size ?? 0) > Number(isList) + Number(isMap)) {
    const scalar = reader.scalar(schema, unescaped(text));
    if (text.includes(delimiters[0])) readings.push(scalar);
    else readings.unshift(scalar);
  }
  if (readings.length > 0) return reader.choose(schema, readings);
  const form = explode ? ['name=value', 'name=value'] : ['name', 'value', 'name', 'value'];
  throw new MalformedText(`expected an object, written as "${form.join(delimiters[0])}"`);
}

/** A parameter in a path or a header. */
export function decodeText(reader: TextReader, field: StyledField, text: string, unescaped: Unescape): Value {
  const { style, explode, name } = field;
  if (style === 'label') {
    if (!text.startsWith('.')) throw new MalformedText('expected a value that starts with ".", in the label style');
    // Before 3.0.4, the specification's table had dots between the items of a value that is not exploded.
    return decodeDelimited(reader, field, text.slice(1), explode ? ['.'] : [',', '.'], unescaped);
  }
  if (style !== 'matrix') return decodeDelimited(reader, field, text, [DELIMITERS[style] ?? ','], unescaped);
  const pairs = text.split(';').slice(1).map(splitPair);
  const values = groupByName(pairs.map(([key, value]) => [unescaped(key), value]));
  const value = text.startsWith(';') ? decodePairs(reader, field, { values, unescape: unescaped }) : undefined;
  if (value !== undefined) return value;
  throw new MalformedText(`expected a value that starts with ";${name}=", in the matrix style`);
}

/** Whether the members of an object stand among the other pairs, each under its own name. */
export function spreadsMembers({ style, explode, schema }: StyledField): boolean {
  return explode && style !== 'deepObject' && mayBe(schema, 'object');
}

/**
 * A parameter in a query, a form or a cookie; undefined if it is absent. An exploded object takes its declared
 * properties or, if it is a map, the pairs that are nobody else's.
 */
export function decodePairs(
  reader: TextReader,
  field: StyledField,
  pairs: EscapedPairs,
  isTaken: (name: string) => boolean = () => false,
): Value | undefined {
  const { name, schema, style, explode } = field;
  const deep = style === 'deepObject' ? decodeDeepObject(reader, name, schema, pairs) : undefined;
  if (deep !== undefined) return deep;
  const texts = pairs.values.get(name);
  if (spreadsMembers(field)) {
    const { properties, otherProperties, types } = kindsOf(schema);
    const isMap = otherProperties !== undefined || properties.size === 0;
    const isOwn = (key: string): boolean => properties.has(key) || (isMap && !isTaken(key));
    const members = [...pairs.values].flatMap(([key, values]) =>
      isOwn(key) ? values.map((value) => [key, pairs.unescape(value)] as const) : [],
    );
    const isWhole = texts !== undefined && !properties.has(name) && types?.size !== 1;
    if (members.length > 0 && !isWhole) return reader.object(schema, members);
  }
  if (!texts) return undefined;
  if (explode || style === 'deepObject') return reader.repeated(schema, texts.map(pairs.unescape));
  const delimiter = DELIMITERS[style] ?? ',';
  if (texts.length === 1) return decodeDelimited(reader, field, texts[0], [delimiter], pairs.unescape);
  const remedy = mayBe(schema, 'array')
    ? `; its items belong in one value, with ${JSON.stringify(delimiter)} between them`
    : '';
  throw new MalformedText(`it is given ${texts.length} times${remedy}`);
}
