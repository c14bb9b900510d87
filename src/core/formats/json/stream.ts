import { countCharacters } from '../../diagnostics/line-tracker.ts';
import { type Position, Source } from '../../diagnostics/source.ts';
import { Bytes } from '../../platform/platform.ts';
import { type ParseOptions, reportRepeatedKey } from '../document.ts';
import type { Framing } from './grammar.ts';
import { stringAt } from './scalars.ts';
import { Scanner } from './scanner.ts';
import { locateError } from './syntax-error.ts';
import { isKey, kindAt, OBJECT, OBJECT_END, type Tape, type ViewedBytes, WORDS_PER_TOKEN, withView } from './tokens.ts';

/** The stretch of a stream that is in memory. Offsets on the tape count from its start. */
export interface Window extends ViewedBytes {
  readonly source: Source;
}

/** Receives the first `length` words of the tape. The window and the tape are reused after it returns. */
export type TokenListener = (window: Window, tape: Tape, length: number) => void;

const TAPE_WORDS = 4096;
/** Room after the text, so that a copy of whole words may read past its last byte. */
const SLACK = 8;
/** Scanned bytes of the current line that stay in the window, for an error to quote. */
const CONTEXT = 80;

/** Scans JSON that arrives in chunks, in memory that depends only on the size of a chunk and of one token. */
export class JsonStream {
  private readonly scanner: Scanner;
  private readonly tape: Tape = new Int32Array(TAPE_WORDS);
  private readonly keyGuard?: TokenListener;
  private text = withView(Bytes.alloc(0));
  private length = 0;
  private origin: Position = { line: 1, column: 1 };
  /** The size of the unfinished token that the last scan left behind. */
  private unfinished = 0;

  constructor(
    private readonly name: string,
    framing: Framing,
    options: ParseOptions,
    private readonly listener: TokenListener,
  ) {
    this.scanner = new Scanner(framing, options.strict ?? false);
    if (options.strict) this.keyGuard = repeatedKeyGuard(options);
  }

  push(chunk: Uint8Array): void {
    const needed = this.length + chunk.length + SLACK;
    if (needed > this.text.bytes.length) {
      const larger = Bytes.allocUnsafeSlow(needed + (needed >> 1));
      this.text.bytes.copy(larger, 0, 0, this.length);
      this.text = withView(larger);
    }
    this.text.bytes.set(chunk, this.length);
    this.length += chunk.length;
    // Waiting until it has doubled keeps a token of many chunks from being scanned again for each.
    if (this.length - this.scanner.position >= 2 * this.unfinished) this.scan(false);
  }

  end(): void {
    this.scan(true);
  }

  private scan(final: boolean): void {
    const { scanner, tape, text } = this;
    const source = new Source(this.name, text.bytes.subarray(0, this.length), this.origin);
    const window: Window = { bytes: text.bytes, view: text.view, source };
    try {
      do {
        const length = scanner.scan(text, this.length, final, tape, 0, TAPE_WORDS);
        this.keyGuard?.(window, tape, length);
        this.listener(window, tape, length);
      } while (!scanner.starved);
    } catch (error) {
      throw locateError(error, source);
    }
    this.dropScanned();
  }

  private dropScanned(): void {
    const { scanner } = this;
    const { bytes } = this.text;
    let kept = Math.max(scanner.lineStart, scanner.position - CONTEXT);
    while (kept > scanner.lineStart && (bytes[kept] & 0xc0) === 0x80) kept--;
    const line = scanner.lineBreaks + 1;
    const lineOrigin = line === this.origin.line ? this.origin.column : 1;
    this.origin = { line, column: lineOrigin + countCharacters(bytes.subarray(scanner.lineStart, kept)) };
    bytes.copyWithin(0, kept, this.length);
    this.unfinished = this.length - scanner.position;
    this.length -= kept;
    scanner.position -= kept;
    scanner.lineStart = 0;
  }
}

function repeatedKeyGuard(options: ParseOptions): TokenListener {
  const openObjects: Set<string>[] = [];
  return (window, tape, length) => {
    for (let token = 0; token < length; token += WORDS_PER_TOKEN) {
      const kind = kindAt(tape, token);
      if (kind === OBJECT) openObjects.push(new Set());
      else if (kind === OBJECT_END) openObjects.pop();
      else if (isKey(kind)) {
        const keys = openObjects[openObjects.length - 1];
        const key = stringAt(window.bytes, tape, token);
        if (keys.has(key)) reportRepeatedKey(key, window.source.place(tape[token]), options);
        keys.add(key);
      }
    }
  };
}
