import { domainToASCII } from 'node:url';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import type { SchemaNode } from '../schema/node.ts';
import { compareNumbers, isWhole, numberFromText } from '../value/number.ts';
import type { NumberValue } from '../value/value.ts';

type StringTest = (text: string) => boolean;

export interface StringFormat {
  /** What a message calls a string of this format. */
  readonly wanted: string;
  readonly test: StringTest;
}

function fromAjv(name: keyof typeof fullFormats): StringTest {
  const format = fullFormats[name];
  const test = typeof format === 'object' && 'validate' in format ? format.validate : format;
  return test instanceof RegExp ? (text) => test.test(text) : (test as StringTest);
}

/** The international formats differ from their ASCII forms in allowing other characters wherever a letter may stand. */
function international(test: StringTest): StringTest {
  return (text) => test(text.replace(/[\u0080-\u{10ffff}]/gu, 'z'));
}

const isHostname = fromAjv('hostname');

/** A day that every year has, and a time that is no leap second. Only the rest need the slower, full check. */
const PLAIN_DATE = String.raw`\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))`;
const PLAIN_TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[-+](?:[01]\d|2[0-3]):[0-5]\d)`;

function plainOr(plain: string, name: keyof typeof fullFormats): StringTest {
  const [common, full] = [new RegExp(`^${plain}$`), fromAjv(name)];
  return (text) => common.test(text) || full(text);
}

const QUOTED_LOCAL_PART = /^"(?:[ !#-[\]-~]|\\[ -~])*"(?=@)/;
const ADDRESS_LITERAL = /@\[(IPv6:)?([^\]]*)\]$/;
const [isSimpleEmail, isIpv4, isIpv6] = (['email', 'ipv4', 'ipv6'] as const).map(fromAjv);

/** RFC 5321 also allows a quoted local part, and an IP address in place of the domain. */
function isEmail(text: string): boolean {
  if (isSimpleEmail(text)) return true;
  const literal = ADDRESS_LITERAL.exec(text);
  if (literal && !(literal[1] ? isIpv6 : isIpv4)(literal[2])) return false;
  return isSimpleEmail(text.replace(QUOTED_LOCAL_PART, 'a').replace(ADDRESS_LITERAL, '@a.a'));
}

const isSimpleTemplate = fromAjv('uri-template');

/** RFC 6570 also allows dots inside a variable's name, and an apostrophe outside. */
function isUriTemplate(text: string): boolean {
  const undotted = text.replace(/\{[^{}]*\}/g, (expression) => expression.replace(/\b\.\b/g, ''));
  return isSimpleTemplate(undotted.replaceAll("'", '!'));
}

const STRING_FORMATS = new Map<string, StringFormat>([
  ['date', { wanted: 'a date such as 2031-04-09', test: plainOr(PLAIN_DATE, 'date') }],
  ['time', { wanted: 'a time with a zone, such as 14:30:00Z', test: plainOr(PLAIN_TIME, 'time') }],
  [
    'date-time',
    { wanted: 'a date-time such as 2031-04-09T14:30:00Z', test: plainOr(`${PLAIN_DATE}T${PLAIN_TIME}`, 'date-time') },
  ],
  ['duration', { wanted: 'a duration such as P1DT12H', test: fromAjv('duration') }],
  ['email', { wanted: 'an email address', test: isEmail }],
  ['idn-email', { wanted: 'an email address', test: international(isEmail) }],
  ['hostname', { wanted: 'a host name', test: isHostname }],
  ['idn-hostname', { wanted: 'a host name', test: (text) => isHostname(domainToASCII(text)) }],
  ['ipv4', { wanted: 'an IPv4 address', test: isIpv4 }],
  ['ipv6', { wanted: 'an IPv6 address', test: isIpv6 }],
  ['uri', { wanted: 'a URI with a scheme', test: fromAjv('uri') }],
  ['uri-reference', { wanted: 'a URI reference', test: fromAjv('uri-reference') }],
  ['iri', { wanted: 'an IRI with a scheme', test: international(fromAjv('uri')) }],
  ['iri-reference', { wanted: 'an IRI reference', test: international(fromAjv('uri-reference')) }],
  ['uri-template', { wanted: 'a URI template', test: isUriTemplate }],
  ['uuid', { wanted: 'a UUID', test: fromAjv('uuid') }],
  ['json-pointer', { wanted: 'a JSON Pointer', test: fromAjv('json-pointer') }],
  ['relative-json-pointer', { wanted: 'a relative JSON Pointer', test: fromAjv('relative-json-pointer') }],
  ['regex', { wanted: 'a regular expression', test: fromAjv('regex') }],
  ['byte', { wanted: 'base64 text', test: (text) => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text) }],
]);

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
