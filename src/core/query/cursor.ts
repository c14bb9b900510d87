import { JsonKnifeError } from '../diagnostics/error.ts';
import { Source } from '../diagnostics/source.ts';
import { quote } from '../diagnostics/words.ts';
import { MAX_DEPTH } from '../value/value.ts';

const BLANK = /[ \t\n\r]*/y;
const INTEGER = /-?\d+/y;
const UNICODE_ESCAPE = /u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|u(?![dD][89a-fA-F])[\da-fA-F]{4}/y;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '/': '/',
  '\\': '\\',
};
/** Each level of a filter costs several stack frames to parse and to run. */
const MAX_NESTING = MAX_DEPTH / 5;

/** Reads the tokens of a JSONPath, and makes the errors that point into it. */
export class PathCursor {
  offset = 0;
  private depth = 0;

  /** `name` stands for the text in messages. */
  constructor(
    readonly text: string,
    private readonly name: string,
  ) {}

  get next(): string {
    return this.text.charAt(this.offset);
  }

  skipBlank(): void {
    this.match(BLANK);
  }

  /** Steps over the token if it comes next. */
  take(token: string): boolean {
    const found = this.text.startsWith(token, this.offset);
    if (found) this.offset += token.length;
    return found;
  }

  /** Steps over what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) throw this.error(`filters nest past the limit of ${MAX_NESTING} levels`);
    const result = read();
    this.depth--;
    return result;
  }

  /** An index or a bound of a slice, if one comes next. */
  integer(): number | undefined {
    const start = this.offset;
    const text = this.match(INTEGER);
    if (text === undefined) return undefined;
    if (/^(?:-0|0\d)/.test(text)) {
      throw this.error(`${text} is not an index`, start, `an index has no leading zeros; for a key, write '${text}'`);
    }
    if (!Number.isSafeInteger(Number(text))) throw this.error('an index must be less than 2^53', start);
    return Number(text);
  }

  /** A string in either kind of quotes, if one comes next. */
  string(): string | undefined {
    const [start, delimiter] = [this.offset, this.next];
    if (!this.take('"') && !this.take("'")) return undefined;
    let value = '';
    while (!this.take(delimiter)) {
      if (this.next === '') throw this.error('this string has no closing quote', start);
      if (this.next < ' ') throw this.error('a control character in a string must be escaped');
      value += this.take('\\') ? this.escaped(delimiter) : this.text[this.offset++];
    }
    return value;
  }

  expected(what: string, hint?: string): JsonKnifeError {
    const [character] = this.text.slice(this.offset, this.offset + 2);
    const found = character === undefined ? 'the end of the path' : quote(character);
    return this.error(`expected ${what}, found ${found}`, this.offset, hint);
  }

  error(message: string, offset = this.offset, hint?: string): JsonKnifeError {
    const place = new Source(this.name, this.text).place(offset);
    return new JsonKnifeError(message, { code: 'invalid-path', place, hint });
  }

  private escaped(delimiter: string): string {
    const letter = this.next;
    const short = letter === delimiter ? delimiter : SHORT_ESCAPES[letter];
    if (short !== undefined && this.take(letter)) return short;
    const unicode = this.match(UNICODE_ESCAPE);
    if (unicode !== undefined) return JSON.parse(`"\\${unicode}"`);
    if (letter === 'u') throw this.error('\\u takes four hex digits, and surrogates come in pairs', this.offset - 1);
    throw this.error(`\\${letter} is not an escape`, this.offset - 1, 'write a backslash as \\\\');
  }
}
