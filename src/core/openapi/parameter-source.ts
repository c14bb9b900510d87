import type { SchemaNode } from '../schema/node.ts';
import { memoised } from '../schema/walk.ts';
import type { Value } from '../value/value.ts';
import { credentialPlaces } from './credentials.ts';
import { decodePairs, decodeText, type EscapedPairs, queryPairs, splitPair, spreadsMembers } from './decode-styles.ts';
import { decodeForm } from './forms.ts';
import { isJsonType, isUrlEncodedType } from './media-types.ts';
import { headerLines, type MessagePart } from './messages.ts';
import type { Operation, Parameter } from './model.ts';
import { percentDecode } from './percent.ts';
import { groupByName, parseJsonText, type TextReader } from './text-values.ts';
import { kindsOf, mayBe } from './value-kinds.ts';

function cookieValues(header: string, separator: string | RegExp): Map<string, string[]> {
  const pairs = header.split(separator).flatMap((pair) => (pair.trim() === '' ? [] : [splitPair(pair.trim())]));
  return groupByName(pairs);
}

function unquoteCookie(text: string): string {
  return percentDecode(text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text);
}

/** Each `Set-Cookie` line is an item of a list or a member of an object. A string is all the lines, or else each of them. */
function decodeSetCookie(reader: TextReader, schema: SchemaNode | undefined, text: string): Value {
  const lines = headerLines('set-cookie', text).map((line) => line.trim());
  if (mayBe(schema, 'array')) return reader.array(schema, lines);
  if (mayBe(schema, 'object')) return reader.object(schema, new Map(lines.map(splitPair)));
  if (!schema || reader.validator.accepts(schema, text)) return text;
  return lines.find((line) => !reader.validator.accepts(schema, line)) ?? lines[0] ?? text;
}

/** Whether a parameter is of the usual kind, whose whole text is one string, number or boolean. */
const isPlainScalar = memoised(
  ({ name, in: location, style, content, schema }: Parameter): boolean =>
    !content &&
    (location === 'query' ? style === 'form' : style === 'simple' && (location === 'path' || location === 'header')) &&
    !/^set-cookie$/i.test(name) &&
    !mayBe(schema, 'array') &&
    !mayBe(schema, 'object'),
);

/** The parts of one message in which parameters stand. Each is taken apart when it is first needed. */
export class ParameterSource {
  private parsedQuery?: EscapedPairs;
  private parsedCookies?: Map<string, string[]>;

  constructor(
    private readonly headers: ReadonlyMap<string, string>,
    private readonly queryString = '',
    private readonly pathValues: ReadonlyMap<string, string> = new Map(),
  ) {}

  private get query(): EscapedPairs {
    this.parsedQuery ??= queryPairs(this.queryString);
    return this.parsedQuery;
  }

  private get cookies(): Map<string, string[]> {
    this.parsedCookies ??= cookieValues(this.headers.get('cookie') ?? '', ';');
    return this.parsedCookies;
  }

  /** The first text by that name, unescaped and not split. */
  textAt(location: MessagePart | Parameter['in'], name: string): string | undefined {
    if (location === 'header') return this.headers.get(name.toLowerCase());
    if (location === 'query') {
      const text = this.query.values.get(name)?.[0];
      return text && this.query.unescape(text);
    }
    if (location === 'querystring') return percentDecode(this.queryString) || undefined;
    const text = location === 'path' ? this.pathValues.get(name) : this.cookies.get(name)?.[0];
    return text && percentDecode(text);
  }

  /** The value of a parameter, or undefined if it is absent. `operation` has the other parameters of a request. Throws `MalformedText`. */
  decode(
    reader: TextReader,
    parameter: Parameter,
    schema: SchemaNode | undefined,
    operation?: Operation,
  ): Value | undefined {
    const { name, in: location } = parameter;
    if (isPlainScalar(parameter) && (location !== 'query' || (this.query.values.get(name)?.length ?? 0) <= 1)) {
      const text = this.textAt(location, name);
      return text === undefined ? undefined : reader.scalar(schema, location === 'header' ? text.trim() : text);
    }
    const { style, explode, allowReserved, content } = parameter;
    const cookies =
      location === 'header' && /^set-cookie$/i.test(name) && !isJsonType(content?.name ?? '')
        ? this.textAt(location, name)
        : undefined;
    if (cookies !== undefined) return decodeSetCookie(reader, schema, cookies);
    if (content || location === 'querystring') {
      const text = this.textAt(location, name);
      if (text === undefined) return undefined;
      if (!content || !isUrlEncodedType(content.name)) {
        return content && isJsonType(content.name) ? parseJsonText(text) : reader.scalar(schema, text);
      }
      return decodeForm(reader, content, schema, location === 'querystring' ? this.query : queryPairs(text));
    }
    const isTaken = operation && takenNames(operation, parameter);
    const field = { name, schema, style, explode, allowReserved };
    if (location === 'query') return decodePairs(reader, field, this.query, isTaken);
    if (location === 'cookie') {
      if (!spreadsMembers(field) && !(explode && mayBe(schema, 'array'))) {
        // A browser sends one name twice when it has the cookie for two paths, the more specific first.
        const values = new Map(
          this.cookies.has(name) ? [[name, this.cookies.get(name)?.slice(0, 1) ?? []]] : this.cookies,
        );
        return decodePairs(reader, field, { values, unescape: style === 'cookie' ? String : unquoteCookie });
      }
      if (style === 'cookie') return decodePairs(reader, field, { values: this.cookies, unescape: String }, isTaken);
      // The form style puts `&` between the pairs of an exploded value, even in a cookie.
      const values = cookieValues(this.headers.get('cookie') ?? '', /[;&]/);
      return decodePairs(reader, field, { values, unescape: unquoteCookie }, isTaken);
    }
    const text = location === 'path' ? this.pathValues.get(name) : this.headers.get(name.toLowerCase());
    if (text === undefined) return undefined;
    return decodeText(reader, field, text, location === 'path' ? percentDecode : (piece) => piece.trim());
  }
}

/** Tells the names in a query or a cookie that belong to something other than `parameter`. */
function takenNames(operation: Operation, parameter: Parameter): (name: string) => boolean {
  const claims = (other: Parameter, name: string): boolean =>
    name === other.name ||
    name.startsWith(`${other.name}[`) ||
    (spreadsMembers(other) && kindsOf(other.schema).properties.has(name));
  return (name) =>
    operation.parameters.some((other) => other !== parameter && other.in === parameter.in && claims(other, name)) ||
    credentialPlaces(operation).some((place) => place.in === parameter.in && place.name === name);
}
