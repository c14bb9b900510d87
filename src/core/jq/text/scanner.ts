import {
  ARRAY,
  FALSE,
  KEY,
  KIND_BITS,
  KIND_MASK,
  MAX_TOKEN_SIZE,
  NULL,
  NUMBER,
  OBJECT,
  OBJECT_END,
  STRING,
  type Tape,
  TRUE,
  type ViewedBytes,
  withView,
} from '../../formats/json/tokens.ts';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DOT,
  FOUR_SPACES,
  LETTER_E,
  LETTER_U,
  LINE_FEED,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
  ZERO,
} from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import { MAX_DEPTH } from '../../value/value.ts';

/** Why a scan stopped. `unusual` is anything but plain JSON: a mistake, a comment, `nan`, or great depth. */
export type ScanResult = 'done' | 'needs bytes' | 'needs tape' | 'unusual';

// The first four bytes of each word, as one little-endian integer.
const TRUE_WORD = 0x65757274;
const FALSE_WORD = 0x736c6166;
const NULL_WORD = 0x6c6c756e;
// The first six bits of each half of a surrogate pair.
const HIGH_SURROGATE = 0x36;
const LOW_SURROGATE = 0x37;
/** The words at the end of a tape that are kept free for one more member and all the closing brackets. */
export const RESERVE = 2 * MAX_DEPTH + 8;
/** This sample has every kind of token. See `warmUp`. */
const SAMPLE =
  '{"a" :[-1.5e+30,1e-1,0,true,false,null,{},[ ]],\r\n\t "\\n\\ud83d\\ude00":{"long name":"b"\n    }\t,\n     "c": 20\r }';
/** The value of each byte as a hexadecimal digit, or -1. */
const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);
const IS_SIMPLE_ESCAPE = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('"\\/bfnrt'.includes(String.fromCharCode(byte))),
);
/** The longest piece that can look wrong only because it is cut off: a pair of `\u` escapes. */
const LOOKAHEAD = 12;

/**
 * Puts one container of plain JSON on a tape, with its brackets linked. It explains nothing, and leaves all else to the
 * reader. It can go on after more bytes have come, from the last item or member that it began.
 */
export class ContainerScanner {
  position = 0;
  word = 0;
  /** The line breaks passed, and the offset after the last. */
  lineBreaks = 0;
  lineStart = 0;
  private depth = 0;
  private readonly openings = new Int32Array(MAX_DEPTH + 1);

  begin(position: number, word: number): void {
    this.position = position;
    this.word = word;
    this.lineBreaks = 0;
    this.depth = 0;
  }

  /** The byte at `end` must be zero, and eight more must be readable. */
  scan({ bytes, view }: ViewedBytes, end: number, tape: Tape): ScanResult {
    const lastWord = tape.length - RESERVE;
    const stop = this.run(bytes, view, tape, lastWord);
    if (stop < 0) return 'done';
    if (this.word > lastWord) return 'needs tape';
    return mayBeCutOff(bytes, stop, end) ? 'needs bytes' : 'unusual';
  }

  /**
   * Lets the loop take each of its branches before V8 optimises it. A branch that is first taken later costs a new
   * compilation, and a few of those are a third of the time of a run on 30 MB.
   */
  warmUp(): void {
    const text = withView(Bytes.alloc(SAMPLE.length + 16));
    const tape = new Int32Array(2 * RESERVE);
    for (let end = 1; end <= SAMPLE.length; end++) {
      text.bytes[end - 1] = SAMPLE.charCodeAt(end - 1);
      this.begin(0, end % 16 === 0 ? RESERVE : 0);
      if (this.scan(text, end, tape) !== 'done') this.scan(text, end, tape);
    }
  }

  /**
   * Returns -1 when the container is closed, and else the offset at which it could not go on. This loop is most of the
   * time of most runs, which is why it is one function on local variables. Even a call that is never made slows it by a fifth.
   */
  private run(bytes: Bytes, view: DataView, tape: Tape, lastWord: number): number {
    const { openings } = this;
    let { position: at, word, depth, lineBreaks, lineStart } = this;
    // The bracket that closes the innermost container tells what kind it is.
    let closer = (tape[openings[depth] + 1] & KIND_MASK) === OBJECT && depth > 0 ? CLOSE_BRACE : CLOSE_BRACKET;
    let entryAt = at;
    let entryWord = word;
    let entryDepth = depth;
    let entryLineBreaks = lineBreaks;
    let stringKind = closer === CLOSE_BRACE ? KEY : STRING;

    scanning: while (entryWord <= lastWord) {
      let byte = bytes[at];
      while (byte <= SPACE) {
        if (byte === LINE_FEED) {
          lineBreaks++;
          lineStart = at + 1;
          while (view.getInt32(at + 1, true) === FOUR_SPACES) at += 4;
        } else if (byte !== SPACE && byte !== TAB && byte !== RETURN) break scanning;
        byte = bytes[++at];
      }
      const start = at;
      if (byte === QUOTE) {
        let kind = stringKind;
        let lowSurrogateAt = -1;
        for (at++; ; ) {
          // Four bytes at a time: the subtractions set the top bit of each quote, backslash and control character.
          const four = view.getInt32(at, true);
          const found =
            (((four ^ 0x22222222) - 0x01010101) | ((four ^ 0x5c5c5c5c) - 0x01010101) | (four - 0x20202020)) &
            ~four &
            0x80808080;
          if (found === 0) {
            at += 4;
            continue;
          }
          at += (31 - Math.clz32(found & (0 - found))) >> 3;
          byte = bytes[at];
          if (byte !== BACKSLASH) break;
          kind = stringKind + 1;
          if (bytes[at + 1] !== LETTER_U) {
            if (IS_SIMPLE_ESCAPE[bytes[at + 1]] === 0) break;
            at += 2;
            continue;
          }
          const upper = (HEX_DIGITS[bytes[at + 2]] << 4) | HEX_DIGITS[bytes[at + 3]];
          if ((upper | HEX_DIGITS[bytes[at + 4]] | HEX_DIGITS[bytes[at + 5]]) < 0) break;
          // jq treats half of a surrogate pair in its own way.
          if ((upper >> 2 === LOW_SURROGATE) !== (at === lowSurrogateAt)) break;
          at += 6;
          if (upper >> 2 !== HIGH_SURROGATE) continue;
          if (bytes[at] !== BACKSLASH || bytes[at + 1] !== LETTER_U) break;
          lowSurrogateAt = at;
        }
        if (byte !== QUOTE || at - start >= MAX_TOKEN_SIZE) break;
        tape[word] = start;
        tape[word + 1] = ((++at - start) << KIND_BITS) | kind;
        word += 2;
        if (stringKind === KEY) {
          if (bytes[at] !== COLON) {
            while (bytes[at] === SPACE) at++;
            if (bytes[at] !== COLON) break;
          }
          at += bytes[at + 1] === SPACE ? 2 : 1;
          stringKind = STRING;
          continue;
        }
      } else if (byte === closer) {
        // An empty container is closed below.
        if (openings[depth] !== word - 2) break;
      } else if (stringKind === KEY) break;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
        if (depth === MAX_DEPTH) break;
        closer = byte + 2;
        stringKind = byte === OPEN_BRACE ? KEY : STRING;
        openings[++depth] = word;
        tape[word] = at++;
        tape[word + 1] = byte === OPEN_BRACE ? OBJECT : ARRAY;
        word += 2;
        entryAt = at;
        entryWord = word;
        entryDepth = depth;
        entryLineBreaks = lineBreaks;
        continue;
      } else {
        let kind = NUMBER;
        if (byte < COLON) {
          if (byte === MINUS) at++;
          const first = at;
          for (byte = bytes[at]; byte >= ZERO && byte <= NINE; ) byte = bytes[++at];
          if (at === first || (bytes[first] === ZERO && at > first + 1)) break;
          if (byte === DOT) {
            const point = at;
            for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; ) byte = bytes[++at];
            if (at === point + 1) break;
          }
          if ((byte | 0x20) === LETTER_E) {
            const sign = bytes[++at] === PLUS || bytes[at] === MINUS ? at : at - 1;
            for (at = sign + 1; bytes[at] >= ZERO && bytes[at] <= NINE; ) at++;
            if (at === sign + 1) break;
          }
        } else {
          const letters = view.getInt32(at, true);
          if (letters === TRUE_WORD) kind = TRUE;
          else if (letters === NULL_WORD) kind = NULL;
          else if (letters === FALSE_WORD && bytes[at + 4] === LETTER_E) kind = FALSE;
          else break;
          at += kind === FALSE ? 5 : 4;
        }
        tape[word] = start;
        tape[word + 1] = ((at - start) << KIND_BITS) | kind;
        word += 2;
      }

      for (byte = bytes[at]; byte !== COMMA; byte = bytes[++at]) {
        if (byte === closer) {
          const opening = openings[depth];
          const kind = closer === CLOSE_BRACE ? OBJECT : ARRAY;
          tape[opening + 1] = ((word - opening) << (KIND_BITS - 1)) | kind;
          tape[word] = at;
          tape[word + 1] = kind + OBJECT_END;
          word += 2;
          if (--depth === 0) {
            entryAt = at + 1;
            entryWord = word;
            entryDepth = 0;
            entryLineBreaks = lineBreaks;
            at = -1;
            break scanning;
          }
          closer = (tape[openings[depth] + 1] & KIND_MASK) === OBJECT ? CLOSE_BRACE : CLOSE_BRACKET;
        } else if (byte === LINE_FEED) {
          lineBreaks++;
          lineStart = at + 1;
          while (view.getInt32(at + 1, true) === FOUR_SPACES) at += 4;
        } else if (byte !== SPACE && byte !== TAB && byte !== RETURN) break scanning;
      }
      stringKind = closer === CLOSE_BRACE ? KEY : STRING;
      entryAt = ++at;
      entryWord = word;
      entryDepth = depth;
      entryLineBreaks = lineBreaks;
    }

    this.position = entryAt;
    this.word = entryWord;
    this.depth = entryDepth;
    this.lineBreaks = entryLineBreaks;
    this.lineStart = lineStart;
    return at;
  }
}

/** Whether the token at which a scan stopped may reach to the end of the bytes. */
function mayBeCutOff(bytes: Bytes, start: number, end: number): boolean {
  let at = start;
  while (at < end && at - start < LOOKAHEAD && bytes[at] > SPACE) at++;
  return at >= end;
}
