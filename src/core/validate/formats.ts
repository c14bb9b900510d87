import type { SchemaNode } from '../schema/node.ts';
import { compileRegex } from '../schema/regex.ts';
import { compareNumbers, isWhole, numberFromText } from '../value/number.ts';
import type { NumberValue } from '../value/value.ts';
import { isEmail, isIpv4, isIpv6, isUri, isUriReference, isUriTemplate } from './string-formats/addresses.ts';
import { fromAjv, type StringTest } from './string-formats/ajv.ts';
import { isHostName, isInternationalHostName } from './string-formats/host-names.ts';
import { isDate, isDateTime, isDuration, isTime } from './string-formats/times.ts';

export interface StringFormat {
  /** What a message calls a string of this format. */
  readonly wanted: string;
  readonly test: StringTest;
}

/** The international formats differ from their ASCII forms in allowing other characters wherever a letter may stand. */
function international(test: StringTest): StringTest {
  return (text) => test(text.replace(/[\u0080-\u{10ffff}]/gu, 'z'));
}

const UUID = /^[0-9a-f]{8}-(?:[0-9a-f]{4}-){3}[0-9a-f]{12}$/i;
/** Such as `\A` and `\z`, which other languages give a meaning, and JavaScript silently takes for the letter. */
const FOREIGN_ESCAPE = /(?<!\\)(?:\\\\)*\\(?![bBcdDfknpPrsStuvwWx])[A-Za-z]/;

function isRegex(text: string): boolean {
  const compiles = (flags: string): boolean => {
    try {
      compileRegex(text, flags);
      return true;
    } catch {
      return false;
    }
  };
  return compiles('u') || (compiles('') && !FOREIGN_ESCAPE.test(text));
}

const STRING_FORMATS = new Map<string, StringFormat>([
  ['date', { wanted: 'a date such as 2031-04-09', test: isDate }],
  ['time', { wanted: 'a time with a zone, such as 14:30:00Z', test: isTime }],
  ['date-time', { wanted: 'a date-time such as 2031-04-09T14:30:00Z', test: isDateTime }],
  ['duration', { wanted: 'a duration such as P1DT12H', test: isDuration }],
  ['email', { wanted: 'an email address', test: isEmail }],
  ['idn-email', { wanted: 'an email address', test: international(isEmail) }],
  ['hostname', { wanted: 'a host name', test: isHostName }],
  ['idn-hostname', { wanted: 'a host name', test: isInternationalHostName }],
  ['ipv4', { wanted: 'an IPv4 address', test: isIpv4 }],
  ['ipv6', { wanted: 'an IPv6 address', test: isIpv6 }],
  ['uri', { wanted: 'a URI with a scheme', test: isUri }],
  ['uri-reference', { wanted: 'a URI reference', test: isUriReference }],
  ['iri', { wanted: 'an IRI with a scheme', test: international(isUri) }],
  ['iri-reference', { wanted: 'an IRI reference', test: international(isUriReference) }],
  ['uri-template', { wanted: 'a URI template', test: isUriTemplate }],
  ['uuid', { wanted: 'a UUID', test: (text) => UUID.test(text) }],
  ['json-pointer', { wanted: 'a JSON Pointer', test: fromAjv('json-pointer') }],
  ['relative-json-pointer', { wanted: 'a relative JSON Pointer', test: fromAjv('relative-json-pointer') }],
  ['regex', { wanted: 'a regular expression', test: isRegex }],
  ['byte', { wanted: 'base64 text', test: (text) => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text) }],
]);

export const STRING_FORMAT_NAMES: readonly string[] = [...STRING_FORMATS.keys()];

/** The check for a node's format, if it is a known format of strings. */
export function stringFormatOf({ format }: SchemaNode): StringFormat | undefined {
  return STRING_FORMATS.get(format ?? '');
}

export interface IntegerFormat {
  readonly wanted: string;
  readonly minimum: NumberValue;
  readonly maximum: NumberValue;
}

function signedInteger(bits: bigint): IntegerFormat {
  const [minimum, maximum] = [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n].map((end) => numberFromText(String(end)));
  return { wanted: `a ${bits}-bit integer`, minimum, maximum };
}

const INTEGER_FORMATS = new Map([
  ['int32', signedInteger(32n)],
  ['int64', signedInteger(64n)],
]);

/** The range of a node's format, if it is one of OpenAPI's integer formats. */
export function integerFormatOf({ format }: SchemaNode): IntegerFormat | undefined {
  return INTEGER_FORMATS.get(format ?? '');
}

export function fitsInteger(value: NumberValue, { minimum, maximum }: IntegerFormat): boolean {
  return isWhole(value) && compareNumbers(value, minimum) >= 0 && compareNumbers(value, maximum) <= 0;
}
