import { type AST, RegExpParser } from '@eslint-community/regexpp';

/** PCRE refuses larger counts, and copies a group for each repetition into a program of limited size. */
const MAX_COUNT = 65_535;
const MAX_UNROLLED_LENGTH = 12_000;
const SURROGATES = { first: 0xd800, last: 0xdfff };
const SHORT_ESCAPES: Readonly<Record<number, string>> = { 9: '\\t', 10: '\\n', 12: '\\f', 13: '\\r' };

/** Words, simple classes and groups, and no counts. Many patterns are no more, and parsing them is slow at start-up. */
const PLAIN = /^(?:[\w .:/@^$|)*+?-]|\\[dsw./-]|\((?!\?)|\(\?:|\[\^?\w(?:\w|(?<=[^-]\w)-\w)*\])*$/;
const MAX_PLAIN_LENGTH = 1000;

/** The pattern uses something that PCRE lacks. */
export class Untranslatable extends Error {}

/**
 * Respells a pattern in the syntax that ECMAScript and PCRE share, which most are in already. The support class
 * JsonPattern sees to the parts that are spelled alike and differ in meaning, such as `$` and `\d`.
 */
export function portablePattern(source: string, unicode: boolean): string {
  if (source.length < MAX_PLAIN_LENGTH && PLAIN.test(source)) return source;
  let tree: AST.Pattern;
  try {
    tree = new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, undefined, undefined, { unicode });
  } catch (error) {
    throw error instanceof SyntaxError ? new Untranslatable('its syntax is too new') : error;
  }
  if (unrolledLength(tree) > MAX_UNROLLED_LENGTH) throw new Untranslatable('it is too large for PCRE');
  return new Respeller(unicode, groupsIn(tree)).alternatives(tree);
}

type PatternPart = AST.Pattern | AST.Element;

function partsIn(part: PatternPart): PatternPart[] {
  if (part.type === 'Quantifier') return [part.element];
  return 'alternatives' in part ? part.alternatives.flatMap(({ elements }) => elements) : [];
}

function groupsIn(part: PatternPart): PatternPart[] {
  return [...(part.type === 'CapturingGroup' ? [part] : []), ...partsIn(part).flatMap(groupsIn)];
}

function unrolledLength(part: PatternPart): number {
  const inner = partsIn(part).reduce((sum, each) => sum + unrolledLength(each), 0);
  if (part.type !== 'Quantifier')
    return inner + (part.type.startsWith('Character') && part.type !== 'Character' ? 12 : 1);
  const count = Number.isFinite(part.max) ? part.max : part.min + 1;
  if (count > MAX_COUNT) return Number.POSITIVE_INFINITY;
  return 'alternatives' in part.element ? (inner + 1) * count : inner;
}

/** The number of characters that it matches; NaN if that varies. */
function widthOf(element: AST.Element): number {
  if (element.type === 'Assertion') return 0;
  if (element.type === 'Backreference') return Number.NaN;
  if (element.type === 'Quantifier')
    return element.min === element.max ? element.min * widthOf(element.element) : Number.NaN;
  if (!('alternatives' in element)) return 1;
  const [first, ...others] = element.alternatives.map(sequenceWidth);
  return others.every((width) => width === first) ? first : Number.NaN;
}

function sequenceWidth({ elements }: AST.Alternative): number {
  return elements.reduce((sum, element) => sum + widthOf(element), 0);
}

class Respeller {
  constructor(
    private readonly unicode: boolean,
    private readonly groups: readonly PatternPart[],
  ) {}

  alternatives({ alternatives }: { alternatives: readonly AST.Alternative[] }): string {
    return alternatives.map(({ elements }) => elements.map((element) => this.element(element)).join('')).join('|');
  }

  private element(element: AST.Element): string {
    switch (element.type) {
      case 'Character':
        return this.isSurrogate(element.value) ? '(?!)' : character(element, /[$()*+.?[\\\]^{|}]/);
      case 'CharacterSet':
        return element.kind === 'property' ? `[${propertyRanges(element)}]` : element.raw;
      case 'CharacterClass':
        return this.characterClass(element);
      case 'Group':
        return `(?:${this.alternatives(element)})`;
      case 'CapturingGroup':
        return `(${this.alternatives(element)})`;
      case 'Backreference': {
        // In ECMAScript a group that took no part matches the empty string; in PCRE it fails.
        const number = this.groups.indexOf([element.resolved].flat()[0]) + 1;
        return `(?(${number})\\g{${number}})`;
      }
      case 'Quantifier':
        return this.element(element.element) + element.raw.slice(element.element.raw.length);
      case 'Assertion':
        return this.assertion(element);
      default:
        throw new Untranslatable('its syntax is too new');
    }
  }

  private assertion(assertion: AST.Assertion): string {
    if (!('alternatives' in assertion)) return assertion.raw;
    const isBehind = assertion.kind === 'lookbehind';
    if (isBehind && assertion.alternatives.map(sequenceWidth).some(Number.isNaN)) {
      throw new Untranslatable('PCRE has no lookbehind of varying length');
    }
    return `(?${isBehind ? '<' : ''}${assertion.negate ? '!' : '='}${this.alternatives(assertion)})`;
  }

  private characterClass({ elements, negate }: AST.CharacterClass): string {
    const parts = elements.map((element, index) => {
      if (element.type === 'CharacterClassRange') return this.range(element);
      if (element.type === 'CharacterSet') return element.kind === 'property' ? propertyRanges(element) : element.raw;
      if (element.type !== 'Character') throw new Untranslatable('its syntax is too new');
      if (this.isSurrogate(element.value)) return '';
      const isAtEdge = index === 0 || index === elements.length - 1;
      return character(element, isAtEdge ? /[[\\\]^]/ : /[[\\\]^-]/);
    });
    // PCRE takes `[:a:]`, `[.a.]` and `[=a=]` for POSIX syntax.
    const body = parts.join('').replace(/^([:.=])(?=.*\1$)/, '\\$1');
    if (body === '') return negate ? '[\\s\\S]' : '(?!)';
    return `[${negate ? '^' : ''}${body}]`;
  }

  private range({ min, max }: AST.CharacterClassRange): string {
    const [low, high] = [min, max].map((end) => character(end, /[[\\\]^-]/));
    const [startsInside, endsInside] = [min, max].map(({ value }) => this.isSurrogate(value));
    if (startsInside && endsInside) return '';
    // Outside Unicode mode a range over the surrogates takes in both halves of every astral character.
    const astral = !this.unicode && min.value < SURROGATES.first && max.value > SURROGATES.last;
    const range = `${startsInside ? hex(SURROGATES.last + 1) : low}-${endsInside ? hex(SURROGATES.first - 1) : high}`;
    return astral ? `${range}${hex(0x10000)}-${hex(0x10ffff)}` : range;
  }

  /** No string in PHP holds one. */
  private isSurrogate(code: number): boolean {
    const isSurrogate = code >= SURROGATES.first && code <= SURROGATES.last;
    if (isSurrogate && !this.unicode) throw new Untranslatable('it matches halves of UTF-16 characters');
    return isSurrogate;
  }
}

function hex(code: number): string {
  return `\\x{${code.toString(16)}}`;
}

function character({ value, raw }: AST.Character, special: RegExp): string {
  const text = String.fromCodePoint(value);
  if (value < 0x20 || value > 0x7e) return SHORT_ESCAPES[value] ?? (raw === text && value > 0xa0 ? text : hex(value));
  const wasEscaped = raw === `\\${text}` && !/[A-Za-z0-9]/.test(text);
  return wasEscaped || special.test(text) ? `\\${text}` : text;
}

/** What goes between the brackets of a class. Only the short names of categories are the same in every PCRE. */
function propertyRanges({ raw, key, value, negate }: AST.UnicodePropertyCharacterSet): string {
  const isCategory = (key === 'General_Category' || key === 'gc') && /^[A-Z][a-z]?$/.test(value ?? '');
  if (isCategory) return `\\${negate ? 'P' : 'p'}{${value}}`;
  const regex = new RegExp(raw, 'u');
  const holds = (code: number): boolean =>
    code <= 0x10ffff && (code < SURROGATES.first || code > SURROGATES.last) && regex.test(String.fromCodePoint(code));
  let ranges = '';
  for (let code = 0; code <= 0x10ffff; code++) {
    if (!holds(code)) continue;
    const first = code;
    while (holds(code + 1)) code++;
    ranges += code > first ? `${hex(first)}-${hex(code)}` : hex(first);
  }
  if (ranges === '') throw new Untranslatable('it names an empty set of characters');
  return ranges;
}
