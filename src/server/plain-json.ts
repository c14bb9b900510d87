// Most JSON bodies lose nothing in `JSON.parse` and `JSON.stringify`, which are several times as fast as the exact reader
// and writer. These functions take that way where it is safe. For all else, and for every error, they return undefined.

import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { isUtf8 } from '../core/platform/platform.ts';
import type { SchemaNode } from '../core/schema/node.ts';
import type { Validator } from '../core/validate/validator.ts';
import { isPlainJson, type Plain } from '../core/value/plain.ts';
import { MAX_DEPTH } from '../core/value/value.ts';

/** A number with fewer digits than this, and no exponent, survives a double and is no `bigint`. */
const LONG_NUMBER = 16;

export interface JsonOutline {
  /** The number of objects and arrays. */
  readonly containers: number;
  readonly depth: number;
  /** The number of members in all objects, counting a repeated key each time. */
  readonly members: number;
  readonly hasLongNumber: boolean;
}

/** Measures a JSON text in one pass, without checking it. */
export function outlineOf(bytes: Uint8Array): JsonOutline {
  let containers = 0;
  let depth = 0;
  let level = 0;
  let members = 0;
  let digits = 0;
  let hasLongNumber = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if ((byte >= 0x30 && byte <= 0x39) || byte === 0x2e) {
      hasLongNumber ||= ++digits >= LONG_NUMBER;
      continue;
    }
    if (byte === 0x22) {
      for (at++; at < bytes.length && bytes[at] !== 0x22; at++) if (bytes[at] === 0x5c) at++;
    } else if (byte === 0x3a) members++;
    else if (byte === 0x5b || byte === 0x7b) {
      containers++;
      depth = Math.max(depth, ++level);
    } else if (byte === 0x5d || byte === 0x7d) level--;
    else hasLongNumber ||= digits > 0 && (byte === 0x65 || byte === 0x45);
    digits = 0;
  }
  return { containers, depth, members, hasLongNumber };
}

function countMembers(data: Plain): number {
  if (typeof data !== 'object' || data === null) return 0;
  let members = 0;
  if (Array.isArray(data)) for (const item of data) members += countMembers(item);
  else for (const key in data) members += 1 + countMembers((data as Record<string, Plain>)[key]);
  return members;
}

export function readPlain(bytes: Buffer, { depth, members, hasLongNumber }: JsonOutline): Plain | undefined {
  if (hasLongNumber || depth >= MAX_DEPTH || !isUtf8(bytes)) return undefined;
  try {
    const data: Plain = JSON.parse(bytes.toString());
    // `JSON.parse` passes over a repeated key, which the exact reader refuses.
    return countMembers(data) === members ? data : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the text of a value that is JSON data and meets its schema. */
export function writeValidPlain(validator: Validator, schema: SchemaNode, value: unknown): string | undefined {
  if (!isPlainJson(value)) return undefined;
  const text = JSON.stringify(value);
  // The validator sets the doubles at the two far ends aside, to stand for numbers that no double holds.
  if (/e[-+]3\d\d/.test(text)) return undefined;
  try {
    return validator.patterns.batchWithinLimit(() => validator.acceptsPlain(schema, value)) ? text : undefined;
  } catch (error) {
    if (error instanceof JsonKnifeError) return undefined;
    throw error;
  }
}
