// The value of a scalar node, with its tag and its spelling.

import { SCALAR_STYLE } from 'js-yaml';
import { isNumber, type Scalar, type Spelling } from '../../value/value.ts';
import { isAmbiguous, plainText, resolvePlain } from './plain.ts';
import type { ScalarNode } from './syntax.ts';
import type { ChosenVersion } from './version.ts';

const TAG_TESTS = new Map<string, (value: Scalar, text: string) => boolean>([
  ['!!null', (value) => value === null],
  ['!!bool', (value) => typeof value === 'boolean'],
  ['!!int', (value, text) => isNumber(value) && /^[-+]?(?:0x.*|[^.eE]*)$/.test(text)],
  ['!!float', (value) => isNumber(value)],
]);
const TEXT_TAGS = new Set(['!', '!!str', '!!binary', '!!timestamp']);

/** A scalar's value, or undefined when its text does not fit its tag. */
export function scalarValue({ text, tag, style, dialect }: ScalarNode): Scalar | undefined {
  if (tag) {
    if (TEXT_TAGS.has(tag.name)) return text;
    const fits = TAG_TESTS.get(tag.name);
    if (fits) {
      const value = resolvePlain(text, dialect.version);
      return fits(value, text) ? value : undefined;
    }
  }
  return style === SCALAR_STYLE.PLAIN ? resolvePlain(text, dialect.version) : text;
}

/** How a scalar is written, where its value does not tell. */
export function scalarSpelling({ text, tag, style, dialect }: ScalarNode, value: Scalar): Spelling | undefined {
  if (style !== SCALAR_STYLE.PLAIN) return typeof value === 'string' ? quotedSpelling(text) : undefined;
  if (text === '') return tag && { style: 'yaml-plain', text };
  return plainSpelling(text, value, dialect);
}

export function plainSpelling(text: string, value: Scalar, { version, chosenBy }: ChosenVersion): Spelling | undefined {
  if (typeof value === 'string' ? !isAmbiguous(text) : text === '' || plainText(value) === text) return undefined;
  const needsDirective = version === '1.1' && chosenBy === 'directive' && !readsAlike(text, value);
  return { style: needsDirective ? 'yaml-1.1-plain' : 'yaml-plain', text };
}

/** Only a text that could also be read as this string without quotes, such as `'no'`, needs to remember them. */
export function quotedSpelling(text: string): Spelling | undefined {
  return isAmbiguous(text) && typeof resolvePlain(text) === 'string' ? { style: 'yaml-quoted', text } : undefined;
}

function readsAlike(text: string, value: Scalar): boolean {
  const modern = resolvePlain(text);
  return isNumber(modern) && isNumber(value) ? plainText(modern) === plainText(value) : modern === value;
}
