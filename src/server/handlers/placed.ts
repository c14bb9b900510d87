// Sends the members of a result or an error to the headers and cookies that its response names.

import { ValueConverter } from '../../api/values.ts';
import { type Placement, placementsOf } from '../../core/openapi/contract.ts';
import { headerText } from '../../core/openapi/encode-messages.ts';
import { headerLines } from '../../core/openapi/messages.ts';
import type { ResponseSpec } from '../../core/openapi/model.ts';
import { percentEncode } from '../../core/openapi/percent.ts';
import { memoised } from '../../core/schema/walk.ts';
import { put } from '../../core/value/plain.ts';
import type { Header } from '../exchange.ts';
import { isAsyncIterable } from '../streams.ts';
import { inheritedMembers, type Members } from './shapes.ts';

const USUAL_COOKIE_ATTRIBUTES = 'Path=/; HttpOnly; SameSite=Lax';

export const placements = memoised((response: ResponseSpec): readonly Placement[] => placementsOf(response) ?? []);

export function isBytes(value: unknown): value is Uint8Array | ArrayBuffer | Blob {
  return value instanceof Uint8Array || value instanceof ArrayBuffer || value instanceof Blob;
}

/** Whether a result has members, and is not itself a list, a date, bytes or a stream. */
export function hasMembers(result: unknown): result is Members {
  const isObject = typeof result === 'object' && result !== null && !Array.isArray(result) && !('toJSON' in result);
  return isObject && !isBytes(result) && !isAsyncIterable(result);
}

/** Returns what is left of a result for the body of a response. */
export function bodyOf(response: ResponseSpec, result: unknown): unknown {
  const placed = placements(response);
  if (placed.length === 0 || !hasMembers(result)) return result;
  const whole = placed.find((placement) => placement.in === 'body');
  if (whole) return result[whole.member];
  if (response.content.size === 0) return undefined;
  const [media] = response.content.values();
  const rest = inheritedMembers(media.schema, result);
  for (const key of Object.keys(result)) if (!placed.some(({ member }) => member === key)) put(rest, key, result[key]);
  return rest;
}

export function headersOf(response: ResponseSpec, result: unknown): Header[] {
  const placed = placements(response);
  if (placed.length === 0 || !hasMembers(result)) return [];
  return placed.flatMap(({ member, in: place, name, attributes = USUAL_COOKIE_ATTRIBUTES }): Header[] => {
    const value = result[member];
    if (value === undefined || (place === 'header' && value === null)) return [];
    if (place === 'header')
      return headerLines(name, textOf(response, name, value)).map((line) => [name, sendable(line)]);
    return place === 'cookie' ? [['Set-Cookie', cookieLine(name, value, attributes)]] : [];
  });
}

/** `null` removes the cookie, for which a browser needs its path and domain again. */
function cookieLine(name: string, value: unknown, attributes: string): string {
  if (value !== null) return `${name}=${percentEncode(String(value))}; ${attributes}`;
  const kept = attributes.split(/; */).filter((attribute) => !/^(?:max-age|expires)=/i.test(attribute));
  return [`${name}=`, ...kept, 'Max-Age=0'].join('; ');
}

function textOf({ headers }: ResponseSpec, name: string, value: unknown): string {
  const described = headers.find((header) => header.name === name);
  if (value instanceof Date && described?.schema?.format === 'http-date') return value.toUTCString();
  const isCookies = name.toLowerCase() === 'set-cookie';
  // A line break in a cookie would start another one.
  const given =
    isCookies && (typeof value === 'string' || Array.isArray(value))
      ? [value].flat().map((line) => sendable(String(line)))
      : value;
  return described ? headerText(described, new ValueConverter().take(given)) : String(value);
}

/** A header can hold only printable ASCII, so any other character is percent-encoded. */
function sendable(text: string): string {
  return text.replace(/[^\t -~]+/g, percentEncode);
}

/** Returns the `Content-Disposition` that makes a browser save a download under a file's name. */
export function attachmentHeader(name: string): Header {
  const plain = name.replace(/[^ -~]|["\\%]/g, '_');
  return [
    'Content-Disposition',
    `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${percentEncode(name)}`}`,
  ];
}
