// This folder reads, writes and edits JSON5. Start here; `lexemes.ts` has its words, and the editor is JSON's.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import { stepCounter } from '../../diagnostics/reporter.ts';
import { Source } from '../../diagnostics/source.ts';
import { quote, shorten } from '../../diagnostics/words.ts';
import type { Bytes } from '../../platform/platform.ts';
import { MAX_DEPTH, TOO_DEEP, type Value } from '../../value/value.ts';
import { CONFLICT_MARKER } from '../conflict-marker.ts';
import type { FormatText } from '../definition.ts';
import { type Document, type ParseOptions, type Range, reportRepeatedKey } from '../document.ts';
import type { BracketEntry, BracketLayout } from '../json/layout.ts';
import { IDENTIFIER, numberOf, unescaped } from './lexemes.ts';

// The patterns read one character for each byte of UTF-8, so that offsets are those of JSON and its editor serves both.
const WIDE_SPACE = String.raw`\xc2\xa0|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80|\xef\xbb\xbf`;
const SPACE_OR_COMMENT = new RegExp(
  String.raw`[ \t\r\n\v\f]+|\/\/.*?(?=[\r\n]|\xe2\x80[\xa8\xa9]|$)|\/\*[\s\S]*?\*\/|${WIDE_SPACE}`,
  'y',
);
const WORD = new RegExp(String.raw`(?:[\w$\\.+-]+|(?!${WIDE_SPACE})[\x80-\xff])+`, 'y');
const STRING_STOP = /["'\\\r\n]/g;
const VALID_ESCAPE = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|0(?!\d)|\r\n|[^ux\d])/y;
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parseJson5({ name, bytes }: FormatText, options: ParseOptions): Document[] {
  const source = new Source(name, bytes);
  const root = new Parser(bytes, source, options).document();
  return [{ value: root.value, source, layout: () => root }];
}

class Json5Node implements BracketLayout {
  private members?: Map<string, BracketLayout>;

  constructor(
    readonly value: Value,
    readonly start: number,
    readonly end: number,
    readonly key?: Range,
    private readonly written?: readonly BracketEntry[],
  ) {}

  entries(): readonly BracketEntry[] {
    return this.written ?? [];
  }

  children(): ReadonlyMap<string, BracketLayout> | undefined {
    this.members ??= this.written && new Map(this.written.map(({ name, layout }) => [name, layout]));
    return this.members;
  }
}

class Parser {
  private at = 0;
  private readonly text: string;
  private readonly step: () => void;

  constructor(
    private readonly bytes: Bytes,
    private readonly source: Source,
    private readonly options: ParseOptions,
  ) {
    this.text = bytes.toString('latin1');
    this.step = stepCounter(options.progress);
  }

  document(): Json5Node {
    const root = this.node(0);
    if (this.next() !== undefined) throw this.unexpected('the end of the document');
    return root;
  }

  private node(depth: number, key?: Range): Json5Node {
    this.step();
    const first = this.next();
    const start = this.at;
    if (first === '{' || first === '[') return this.container(depth, key);
    if (first === '"' || first === "'") return new Json5Node(this.string(), start, this.at, key);
    const word = this.word();
    const value = KEYWORDS.has(word) ? KEYWORDS.get(word) : numberOf(word);
    if (value !== undefined) return new Json5Node(value, start, this.at, key);
    this.at = start;
    if (/^[-+]?0\d/.test(word)) throw this.unexpected('a value', 'a number has no leading zeros');
    throw this.unexpected('a value', /^\p{L}/u.test(word) ? 'text needs quotes' : undefined);
  }

  private container(depth: number, ownKey?: Range): Json5Node {
    const start = this.at++;
    if (depth === MAX_DEPTH) throw new JsonKnifeError(TOO_DEEP, { code: 'limit', place: this.source.place(start) });
    const value: Value[] | Map<string, Value> = this.text[start] === '[' ? [] : new Map();
    const closing = Array.isArray(value) ? ']' : '}';
    const entries: BracketEntry[] = [];
    while (this.next() !== closing) {
      if (Array.isArray(value)) {
        const layout = this.node(depth + 1);
        entries.push({ name: String(value.push(layout.value) - 1), layout });
      } else entries.push(this.member(value, depth));
      const after = this.next();
      if (after === ',') this.at++;
      else if (after !== closing) {
        const open = `the ${closing === ']' ? 'array' : 'object'} from line ${this.source.position(start).line} is still open`;
        throw this.unexpected(
          `"," or "${closing}"`,
          /[[{"'\w]/.test(after ?? '') ? 'is a comma missing before this?' : open,
        );
      }
    }
    return new Json5Node(value, start, ++this.at, ownKey, entries);
  }

  private member(object: Map<string, Value>, depth: number): BracketEntry {
    const start = this.at;
    const name = this.text[start] === '"' || this.text[start] === "'" ? this.string() : this.identifier();
    const key = { start, end: this.at };
    if (object.has(name)) reportRepeatedKey(name, this.source.place(start), this.options);
    if (this.next() !== ':') throw this.unexpected('":" after the key');
    this.at++;
    const layout = this.node(depth + 1, key);
    object.set(name, layout.value);
    return { name, layout };
  }

  private identifier(): string {
    const start = this.at;
    const word = this.word();
    const name = word.replace(/\\u[\da-fA-F]{4}/g, unescaped);
    if (IDENTIFIER.test(name)) return name;
    this.at = start;
    throw this.unexpected('a key', word === '' ? undefined : 'a key that is no JavaScript name needs quotes');
  }

  private string(): string {
    const { text } = this;
    const start = this.at++;
    for (;;) {
      STRING_STOP.lastIndex = this.at;
      const stop = STRING_STOP.exec(text)?.index;
      if (stop === undefined) throw this.failure(start, 'the input ends inside this string');
      this.at = stop + 1;
      if (text[stop] === text[start]) return unescaped(this.bytes.toString('utf8', start + 1, stop));
      if (text[stop] === '\r' || text[stop] === '\n') {
        throw this.failure(stop, 'the line ends inside a string', 'close the string, or end the line with a backslash');
      }
      if (text[stop] !== '\\') continue;
      this.at = stop;
      if (!this.take(VALID_ESCAPE)) throw this.failure(stop, 'this is not a JSON5 escape', 'write a backslash as \\\\');
    }
  }

  private word(): string {
    const start = this.at;
    this.take(WORD);
    return this.bytes.toString('utf8', start, this.at);
  }

  /** Passes space and comments, and gives the character after them. */
  private next(): string | undefined {
    while (this.take(SPACE_OR_COMMENT));
    if (this.text.startsWith('/*', this.at)) throw this.failure(this.at, 'this comment is never closed');
    return this.text[this.at];
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  private unexpected(wanted: string, hint?: string): JsonKnifeError {
    const start = this.at;
    if (start === this.text.length) return this.failure(start, `expected ${wanted}, but the input ends`, hint);
    if (this.text.startsWith('```', start))
      return this.failure(start, `expected ${wanted}, found a Markdown code fence`);
    if (CONFLICT_MARKER.start.test(this.text.slice(start, start + 100)))
      return this.failure(start, `expected ${wanted}, found ${CONFLICT_MARKER.what}`, CONFLICT_MARKER.hint);
    const found = /["']/.test(this.text[start]) ? 'a string' : quote(shorten(this.word() || this.text[start], 24));
    return this.failure(start, `expected ${wanted}, found ${found}`, hint);
  }

  private failure(offset: number, message: string, hint?: string): JsonKnifeError {
    return new JsonKnifeError(message, { code: 'syntax', place: this.source.place(offset), hint });
  }
}
