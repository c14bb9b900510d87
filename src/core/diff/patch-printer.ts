import type { IndexedJson } from '../formats/json/indexed.ts';
import type { JsonPrinter } from '../formats/json/printer.ts';
import {
  ESCAPED_STRING,
  KEY,
  KIND_BITS,
  kindAt,
  NUMBER,
  OBJECT,
  OBJECT_END,
  sizeAt,
  type ViewedBytes,
  WORDS_PER_TOKEN,
  withView,
} from '../formats/json/tokens.ts';
import { CLOSE_BRACE, COLON } from '../platform/ascii.ts';
import { Bytes } from '../platform/platform.ts';
import type { LazyValue } from '../value/value.ts';
import type { Change, ChangePath } from './change.ts';
import { TokenReplacement } from './spans.ts';

/** The heads of the two operations are right-aligned, so that one pointer after them serves both. */
const HEAD_END = '{"op":"replace","path":"'.length;
const TAIL = '","value"';
const CAPACITY = 1024;
const SHORT_VALUE = 64;
const TOO_HARD = -1;

/**
 * Prints the operations that replace one scalar by another as compact JSON, without building them: they are most of a
 * large patch.
 */
export class ReplacementPrinter {
  private readonly test = withView(Bytes.alloc(CAPACITY));
  private readonly replace = withView(Bytes.alloc(CAPACITY));
  private readonly tape = new Int32Array(WORDS_PER_TOKEN);
  private readonly testStart: number;
  private latestParent?: ChangePath;
  private parentEnd = HEAD_END;

  /** With `tests`, a `test` of the old value comes before each `replace`. */
  constructor(
    private readonly printer: JsonPrinter,
    private readonly tests: boolean,
  ) {
    const testHead = '{"op":"test","path":"';
    this.testStart = HEAD_END - testHead.length;
    this.test.bytes.write(testHead, this.testStart);
    this.replace.bytes.write('{"op":"replace","path":"');
  }

  /** Returns false, having printed nothing, for a change of another kind or with an unusual pointer. */
  print(change: Change): boolean {
    const tokens = change instanceof TokenReplacement ? change : undefined;
    if (change.kind !== 'replace' || !change.path || !(tokens || (isPlain(change.old) && isPlain(change.value))))
      return false;
    const { parent, now } = change.path;
    if (parent !== this.latestParent) {
      this.latestParent = parent;
      this.parentEnd = this.writePointer(parent);
    }
    const pointerEnd = this.writeSegment(this.parentEnd, now);
    if (pointerEnd === TOO_HARD) return false;
    const end = this.write(pointerEnd, TAIL);

    if (tokens) {
      if (this.tests) this.printToken(this.test, this.testStart, end, tokens.oldJson, tokens.oldToken);
      this.printToken(this.replace, 0, end, tokens.json, tokens.token);
    } else {
      if (this.tests) this.printValue(this.test, this.testStart, end, change.old);
      this.printValue(this.replace, 0, end, change.value);
    }
    return true;
  }

  /** An operation with a short value goes to the printer whole, as if it were one number. */
  private printToken(text: ViewedBytes, start: number, end: number, json: IndexedJson, token: number): void {
    const from = json.tape[token];
    const size = sizeAt(json.tape, token);
    if (size > SHORT_VALUE || kindAt(json.tape, token) === ESCAPED_STRING) {
      this.begin(text, start, end);
      this.printer.tokens(json, json.tape, token, token + WORDS_PER_TOKEN);
      this.printer.bracket(OBJECT_END);
      return;
    }
    const { bytes } = text;
    const source = json.bytes;
    bytes[end] = COLON;
    for (let offset = 0; offset < size; offset++) bytes[end + 1 + offset] = source[from + offset];
    bytes[end + 1 + size] = CLOSE_BRACE;
    this.printAs(NUMBER, text, start, end + size + 2);
  }

  private printValue(text: ViewedBytes, start: number, end: number, value: LazyValue): void {
    this.begin(text, start, end);
    this.printer.scalar(JSON.stringify(value));
    this.printer.bracket(OBJECT_END);
  }

  /** Prints the opening brace, and the rest of an operation before its value as if it were one key. */
  private begin(text: ViewedBytes, start: number, end: number): void {
    this.printer.bracket(OBJECT);
    this.printAs(KEY, text, start + 1, end);
  }

  private printAs(kind: number, text: ViewedBytes, start: number, end: number): void {
    this.tape[0] = start;
    this.tape[1] = ((end - start) << KIND_BITS) | kind;
    this.printer.tokens(text, this.tape, 0, WORDS_PER_TOKEN);
  }

  private writePointer(path: ChangePath | undefined): number {
    return path ? this.writeSegment(this.writePointer(path.parent), path.now) : HEAD_END;
  }

  private writeSegment(at: number, segment: string | number): number {
    const text = typeof segment === 'string' ? segment : `${segment}`;
    if (at === TOO_HARD || at + text.length > CAPACITY / 2) return TOO_HARD;
    for (let offset = 0; offset < text.length; offset++) if (needsEscape(text.charCodeAt(offset))) return TOO_HARD;
    return this.write(this.write(at, '/'), text);
  }

  private write(at: number, ascii: string): number {
    const test = this.test.bytes;
    const replace = this.replace.bytes;
    for (let offset = 0; offset < ascii.length; offset++) {
      test[at + offset] = ascii.charCodeAt(offset);
      replace[at + offset] = ascii.charCodeAt(offset);
    }
    return at + ascii.length;
  }
}

/** Whether a character is other than printable ASCII, or is one of `"`, `/`, `\` and `~`. */
function needsEscape(code: number): boolean {
  return code < 0x20 || code >= 0x7e || code === 0x22 || code === 0x2f || code === 0x5c;
}

function isPlain(value: LazyValue): boolean {
  return typeof value === 'string' || Number.isFinite(value);
}
