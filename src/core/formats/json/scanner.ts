import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  FOUR_SPACES,
  LINE_FEED,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  TAB,
} from '../../platform/ascii.ts';
import type { Bytes } from '../../platform/platform.ts';
import { MAX_DEPTH, TOO_DEEP } from '../../value/value.ts';
import {
  type Framing,
  WANT_COLON,
  WANT_COMMA_OR_END,
  WANT_DOCUMENT,
  WANT_ITEM,
  WANT_ITEM_OR_END,
  WANT_KEY,
  WANT_KEY_OR_END,
  WANT_MEMBER_VALUE,
  WANT_NOTHING,
} from './grammar.ts';
import {
  commentEnd,
  INCOMPLETE,
  isDigit,
  MALFORMED,
  numberEnd,
  plainRunEnd,
  stringContentEnd,
  wordEnd,
} from './lexemes.ts';
import { JsonSyntaxError } from './syntax-error.ts';
import { badComment, badString, endedEarly, type Situation, trailingComma, unexpected } from './syntax-errors.ts';
import {
  ARRAY,
  FALSE,
  KEY,
  KIND_BITS,
  MAX_TOKEN_SIZE,
  NULL,
  NUMBER,
  OBJECT,
  OBJECT_END,
  STRING,
  type Tape,
  TRUE,
  type ViewedBytes,
} from './tokens.ts';

/**
 * The JSON grammar, written once. It checks UTF-8 text and records its tokens on a tape, and can stop and go on at
 * any token, so the same code serves a whole file and a stream of chunks.
 */
export class Scanner {
  /** The first byte that is not yet scanned. Whoever moves the bytes adjusts this and `lineStart`. */
  position = 0;
  /** Line breaks passed so far, and the offset after the last. */
  lineBreaks = 0;
  lineStart = 0;
  /** Whether the last `scan` stopped for lack of bytes rather than of tape. */
  starved = false;

  private state = WANT_DOCUMENT;
  private depth = 0;
  private sawDocument = false;
  private readonly openKinds = new Uint8Array(MAX_DEPTH + 1);
  private readonly openLines = new Float64Array(MAX_DEPTH + 1);

  constructor(
    private readonly framing: Framing,
    private readonly strict: boolean,
    private readonly firstLine = 1,
  ) {}

  /**
   * Scans the bytes before `end` onto the tape from word `from` up to word `limit`, and returns the word it reached.
   * Unless `final`, a token that may go on past `end` is left for the next call.
   */
  scan(text: ViewedBytes, end: number, final: boolean, tape: Tape, from: number, limit: number): number {
    const word = this.run(text, end, final, tape, from, limit);
    this.sawDocument ||= word > from;
    this.starved = word < limit;
    if (final && this.starved) this.checkFinished(text.bytes, end);
    return word;
  }

  /** This loop is most of the time of every JSON command, which is why it is one function on local variables. */
  private run(
    { bytes, view }: ViewedBytes,
    end: number,
    final: boolean,
    tape: Tape,
    from: number,
    limit: number,
  ): number {
    const { openKinds } = this;
    const framed = this.framing !== 'single';
    let { position: at, state, depth } = this;
    let word = from;

    while (at < end && word < limit) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        if (state > WANT_KEY_OR_END) throw unexpected(this.situation(bytes, at, end, state, depth));
        let close = plainRunEnd(bytes, view, at + 1, end);
        let escaped = 0;
        if (close < end && bytes[close] === BACKSLASH) {
          close = stringContentEnd(bytes, view, close, end);
          escaped = 1;
        }
        if (close === end && !final) break;
        if (close === end || bytes[close] !== QUOTE || close - at >= MAX_TOKEN_SIZE)
          throw badString(bytes, at, close, end);
        const size = close + 1 - at;
        tape[word] = at;
        at += size;
        if (state < WANT_KEY) {
          tape[word + 1] = (size << KIND_BITS) | (STRING + escaped);
          state = depth === 0 ? WANT_NOTHING : WANT_COMMA_OR_END;
        } else {
          tape[word + 1] = (size << KIND_BITS) | (KEY + escaped);
          state = WANT_COLON;
          // A shortcut for the usual `": "`; the branches below take any other spacing.
          if (at + 1 < end && bytes[at] === COLON) {
            state = WANT_MEMBER_VALUE;
            at += bytes[at + 1] === SPACE ? 2 : 1;
          }
        }
        word += 2;
      } else if (byte === COMMA) {
        if (state !== WANT_COMMA_OR_END) throw unexpected(this.situation(bytes, at, end, state, depth));
        state = openKinds[depth] === OBJECT ? WANT_KEY : WANT_ITEM;
        at++;
      } else if (byte === LINE_FEED || byte === RETURN) {
        if (byte === RETURN && at + 1 === end && !final) break;
        if (framed) state = this.stateAfterLineBreak(bytes, at, state, depth);
        at += byte === RETURN && at + 1 < end && bytes[at + 1] === LINE_FEED ? 2 : 1;
        this.lineBreaks++;
        this.lineStart = at;
        while (at + 4 <= end && view.getInt32(at, true) === FOUR_SPACES) at += 4;
      } else if (byte === SPACE || byte === TAB) {
        at++;
      } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
        if (state > WANT_ITEM_OR_END) throw unexpected(this.situation(bytes, at, end, state, depth));
        if (depth === MAX_DEPTH) throw new JsonSyntaxError(at, TOO_DEEP);
        const kind = byte === OPEN_BRACE ? OBJECT : ARRAY;
        openKinds[++depth] = kind;
        this.openLines[depth] = this.lineBreaks;
        state = kind === OBJECT ? WANT_KEY_OR_END : WANT_ITEM_OR_END;
        tape[word++] = at++;
        tape[word++] = kind;
      } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
        const kind = byte === CLOSE_BRACE ? OBJECT : ARRAY;
        if (state !== WANT_COMMA_OR_END || openKinds[depth] !== kind) {
          this.checkClosing(bytes, at, end, state, depth, kind);
        }
        state = --depth === 0 ? WANT_NOTHING : WANT_COMMA_OR_END;
        tape[word++] = at++;
        tape[word++] = kind + OBJECT_END;
      } else if (byte === COLON && state === WANT_COLON) {
        state = WANT_MEMBER_VALUE;
        at++;
      } else if (byte === SLASH) {
        const next = this.skipComment(bytes, at, end, final);
        if (next === INCOMPLETE) break;
        at = next;
      } else {
        const kind = isDigit(byte) || byte === MINUS ? NUMBER : WORD_KINDS[byte];
        let next = MALFORMED;
        if (state <= WANT_ITEM_OR_END && kind !== 0) {
          next = kind === NUMBER ? numberEnd(bytes, at, end) : wordEnd(bytes, at, end, WORDS[kind - TRUE]);
        }
        if (!final && (next === end || (next < 0 && end - at < ERROR_LOOKAHEAD) || next === INCOMPLETE)) break;
        if (next < 0 || next - at > MAX_TOKEN_SIZE) throw unexpected(this.situation(bytes, at, end, state, depth));
        tape[word++] = at;
        tape[word++] = ((next - at) << KIND_BITS) | kind;
        at = next;
        state = depth === 0 ? WANT_NOTHING : WANT_COMMA_OR_END;
      }
    }

    this.position = at;
    this.state = state;
    this.depth = depth;
    return word;
  }

  private stateAfterLineBreak(bytes: Bytes, at: number, state: number, depth: number): number {
    if (depth > 0 && this.framing === 'lines') throw endedEarly(this.situation(bytes, at, at, state, depth), 'line');
    return state === WANT_NOTHING ? WANT_DOCUMENT : state;
  }

  /** A closing bracket that does not follow a value: an empty container, a trailing comma or a mistake. */
  private checkClosing(bytes: Bytes, at: number, end: number, state: number, depth: number, kind: number): void {
    if (state === (kind === OBJECT ? WANT_KEY_OR_END : WANT_ITEM_OR_END)) return;
    if (state !== (kind === OBJECT ? WANT_KEY : WANT_ITEM))
      throw unexpected(this.situation(bytes, at, end, state, depth));
    if (this.strict) throw trailingComma(bytes, at);
  }

  private skipComment(bytes: Bytes, start: number, end: number, final: boolean): number {
    const next = commentEnd(bytes, start, end);
    if (!final && (next === INCOMPLETE || next === end)) return INCOMPLETE;
    if (next < 0 || this.strict) throw badComment(bytes, start, end, next);
    for (let at = start; at < next; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) {
        this.lineBreaks++;
        this.lineStart = at + 1;
      }
    }
    return next;
  }

  private checkFinished(bytes: Bytes, end: number): void {
    if (this.depth === 0 && (this.sawDocument || this.framing === 'lines')) return;
    throw endedEarly(this.situation(bytes, end, end, this.state, this.depth), 'input');
  }

  private situation(bytes: Bytes, offset: number, end: number, state: number, depth: number): Situation {
    const container =
      depth === 0
        ? undefined
        : { isArray: this.openKinds[depth] === ARRAY, line: this.firstLine + this.openLines[depth] };
    return { text: bytes.subarray(0, end), offset, state, container, framing: this.framing };
  }
}

const WORDS = ['true', 'false', 'null'];
const WORD_KINDS = new Uint8Array(256);
for (const kind of [TRUE, FALSE, NULL]) WORD_KINDS[WORDS[kind - TRUE].charCodeAt(0)] = kind;

/** A mistake this near the end of a chunk waits for the next, so that its message can quote the whole word. */
const ERROR_LOOKAHEAD = 64;
