import type { SchemaNode } from '../schema/node.ts';
import { stringFormatOf } from '../validate/formats.ts';

const CLOCK = String.raw`\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d)$`;

/** Narrower than the formats themselves: `note:x` is a legal URI, and validators differ on looser times. */
const STRICT_FORMS: Readonly<Record<string, RegExp>> = {
  'date-time': new RegExp(String.raw`^\d{4}-\d\d-\d\dT${CLOCK}`),
  date: /^\d{4}-\d\d-\d\d$/,
  time: new RegExp(`^${CLOCK}`),
  duration: /^PT?\d/,
  uuid: /^[\da-f]{8}-/i,
  email: /^[^@\s]+@/,
  ipv4: /^\d+\./,
  ipv6: /^[\da-f]*:[\da-f]*:/i,
  uri: /^(?:[a-z][a-z\d+.-]*:\/\/|urn:|mailto:)/i,
};

/** No format is worth a check of more text than this. */
const MAX_LENGTH = 2048;

export const DETECTED_FORMATS: readonly string[] = Object.keys(STRICT_FORMS);

export function hasFormat(text: string, format: string): boolean {
  if (text.length > MAX_LENGTH || !STRICT_FORMS[format].test(text)) return false;
  return stringFormatOf({ format } as SchemaNode)?.test(text) === true;
}
