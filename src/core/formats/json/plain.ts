import type { Plain } from '../../value/plain.ts';
import { MAX_DEPTH } from '../../value/value.ts';

/** A decimal with fewer characters than this always survives a double. */
const LONG_RUN = 16;
const HUGE_EXPONENT = /\d[eE][-+]?\d{3}/;
const DOUBTFUL_NUMBERS = /(?:^|[\s:,[])(-?(?:[\d.]{16,}(?:[eE][-+]?\d+)?|[\d.]+[eE][-+]?\d{3,}))/g;

function isDigitOrPoint(text: string, at: number): boolean {
  const unit = text.charCodeAt(at);
  return (unit >= 48 && unit <= 57) || unit === 46;
}

/** Any long run covers the last place of some window, so most characters are never looked at. */
function hasLongRun(text: string): boolean {
  for (let last = LONG_RUN - 1; last < text.length; ) {
    let at = last;
    while (isDigitOrPoint(text, at)) if (last - --at === LONG_RUN) return true;
    last = at + LONG_RUN;
  }
  return false;
}

/** Digits inside a string can raise a doubt too, which costs only time. */
function keepsNumbers(text: string): boolean {
  if (!hasLongRun(text) && !HUGE_EXPONENT.test(text)) return true;
  for (const [, number] of text.matchAll(DOUBTFUL_NUMBERS)) {
    if (String(Number(number)) !== number || HUGE_EXPONENT.test(number)) return false;
  }
  return true;
}

function nestsWithin(data: Plain, levels: number): boolean {
  if (typeof data !== 'object' || data === null) return true;
  return levels > 0 && Object.values(data).every((member) => nestsWithin(member, levels - 1));
}

/**
 * The fast way to read strict JSON: `JSON.parse`, when every number keeps its exact value and nesting is within the
 * limit. Otherwise, and for malformed text, it gives undefined and the exact parser has to decide. Of a repeated key
 * the last value counts, unnoticed. Spellings such as `6.0` and the order of integer-like keys are lost.
 */
export function parsePlain(text: string): Plain | undefined {
  if (!keepsNumbers(text)) return undefined;
  try {
    const data: Plain = JSON.parse(text);
    return text.length <= 2 * MAX_DEPTH || nestsWithin(data, MAX_DEPTH) ? data : undefined;
  } catch {
    return undefined;
  }
}
