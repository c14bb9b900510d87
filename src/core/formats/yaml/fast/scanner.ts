// Reads the YAML that programs and most people write, straight from its bytes: block and flow collections, every style of
// scalar, comments and `---`. Anchors, aliases, tags, directives, `?` and `<<` keys, repeated keys, tabs between tokens
// and every error are left to js-yaml, so that this reader never has to word a message.

import type { Progress } from '../../../diagnostics/reporter.ts';
import {
  BAR,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  GREATER_THAN,
  HASH,
  LESS_THAN,
  LINE_FEED,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
} from '../../../platform/ascii.ts';
import { Bytes } from '../../../platform/platform.ts';
import { IS_BLANK, IS_LINE_END } from './bytes.ts';
import { hasRepeatedKey } from './keys.ts';
import { NO_CONTENT, UNUSUAL } from './line-cursor.ts';
import { Recorder } from './recorder.ts';
import {
  COLUMN_SHIFT,
  ENCODED,
  EXTRA,
  FLOW,
  isBlockScalar,
  KIND,
  MAPPING,
  MAYBE_TYPED,
  PLAIN,
  SEQUENCE,
  WORDS_PER_NODE,
  type YamlTape,
} from './tape.ts';

/** The nodes of every document in a text, or undefined if it is left to js-yaml. */
export function scanYaml(bytes: Bytes, progress?: Progress): YamlTape | undefined {
  const endsLine = bytes.at(-1) === LINE_FEED;
  try {
    const tape = new Scanner(endsLine ? bytes : Bytes.concat([bytes, Bytes.of(LINE_FEED)]), progress).documents();
    // The line break that was added would be part of a block scalar.
    return !endsLine && tape.length > 0 && isBlockScalar(tape[tape.length - WORDS_PER_NODE]) ? undefined : tape;
  } catch (error) {
    if (error === UNUSUAL) return undefined;
    throw error;
  }
}

/** Each method for a block node leaves the cursor at the next content after it. */
class Scanner extends Recorder {
  documents(): YamlTape {
    const { bytes } = this;
    for (this.nextContent(0); this.at < bytes.length; ) {
      const afterMarker = this.at + '---'.length;
      if (this.column === NO_CONTENT) {
        if (bytes[this.at] !== MINUS) throw UNUSUAL;
        this.at = afterMarker;
        this.endLine();
      }
      const root = this.length;
      if (this.column === NO_CONTENT) this.record(PLAIN | MAYBE_TYPED, afterMarker, afterMarker);
      else if (this.column === 0) this.blockNode(-1, 0);
      if (this.column !== NO_CONTENT || ((this.tape[root] & KIND) < SEQUENCE && this.lastEnd !== afterMarker))
        throw UNUSUAL;
    }
    return this.tape.subarray(0, this.length);
  }

  /** `column` is where the node starts, or -1 after a key on the same line, where no block collection can. */
  private blockNode(parent: number, column: number): void {
    const byte = this.bytes[this.at];
    if (this.isAtDash()) this.sequence(column);
    else if (byte === OPEN_BRACKET || byte === OPEN_BRACE) {
      this.flowCollection(parent);
      this.endLine();
    } else if (byte === BAR || byte === GREATER_THAN) {
      this.blockScalar(parent);
      const node = this.record(this.word, this.start, this.end);
      this.tape[node + EXTRA] = this.linesEnd;
    } else {
      this.scalar(parent, false);
      if (this.isAtColon()) {
        this.mapping(column);
        return;
      }
      if ((this.word & KIND) === PLAIN) this.finishPlain(parent);
      else this.endLine();
      this.record(this.word, this.start, this.end);
    }
  }

  private sequence(column: number): void {
    const node = this.openBlock(SEQUENCE, column, this.at);
    do this.entryValue(column, false);
    while (this.column === column && this.isAtDash());
    this.closeBlock(node, column);
  }

  /** The first key has been scanned. */
  private mapping(column: number): void {
    const node = this.openBlock(MAPPING, column, this.start);
    for (;;) {
      this.recordKey(node);
      this.entryValue(column, true);
      if (this.column !== column) break;
      this.scalar(column, false);
      if (!this.isAtColon()) throw UNUSUAL;
    }
    this.closeBlock(node, column);
    if (hasRepeatedKey(this.bytes, this.tape, node)) throw UNUSUAL;
  }

  /** Reads what follows the colon or dash at the cursor, in a collection whose entries stand at `column`. */
  private entryValue(column: number, afterKey: boolean): void {
    const indicator = this.at++;
    const at = this.skipSpaces();
    if (IS_LINE_END[this.bytes[at]] === 0 && this.bytes[at] !== HASH) {
      this.blockNode(column, afterKey ? -1 : column + at - indicator);
      return;
    }
    this.endLine();
    if (this.column > column) this.blockNode(column, this.column);
    else if (afterKey && this.column === column && this.isAtDash()) this.sequence(column);
    else this.record(PLAIN | MAYBE_TYPED, indicator + 1, indicator + 1);
  }

  private flowCollection(parent: number): void {
    const { bytes } = this;
    const isMapping = bytes[this.at] === OPEN_BRACE;
    const closing = isMapping ? CLOSE_BRACE : CLOSE_BRACKET;
    const node = this.open((isMapping ? MAPPING : SEQUENCE) | FLOW, this.at++);
    while (this.nextInFlow(parent) !== closing) {
      if (isMapping) {
        this.scalar(parent, true);
        this.recordKey(node);
        if (bytes[this.skipSpaces()] !== COLON) throw UNUSUAL;
        this.at++;
      }
      const first = this.nextInFlow(parent);
      if (first === OPEN_BRACKET || first === OPEN_BRACE) this.flowCollection(parent);
      else {
        this.scalar(parent, true);
        this.record(this.word, this.start, this.end);
      }
      const next = this.nextInFlow(parent);
      if (next === COMMA) this.at++;
      else if (next !== closing) throw UNUSUAL;
    }
    this.lastEnd = ++this.at;
    this.close(node);
    if (isMapping && hasRepeatedKey(bytes, this.tape, node)) throw UNUSUAL;
  }

  /** The next byte within brackets that is not blank or in a comment. */
  private nextInFlow(parent: number): number {
    const byte = this.bytes[this.skipSpaces()];
    if (IS_LINE_END[byte] === 0 && byte !== HASH) return byte;
    this.endLine();
    if (this.column <= parent) throw UNUSUAL;
    return this.bytes[this.at];
  }

  private isAtDash(): boolean {
    return this.bytes[this.at] === MINUS && IS_BLANK[this.bytes[this.at + 1]] === 1;
  }

  private isAtColon(): boolean {
    const at = this.skipSpaces();
    return this.bytes[at] === COLON && IS_BLANK[this.bytes[at + 1]] === 1;
  }

  private recordKey(mapping: number): void {
    const { bytes, word, start, end } = this;
    const isMergeKey = bytes[start] === LESS_THAN && bytes[start + 1] === LESS_THAN;
    if (isMergeKey || (word & ENCODED && bytes.subarray(start, end).includes(LINE_FEED))) throw UNUSUAL;
    this.record(word, start, end);
    this.tape[mapping] |= word & MAYBE_TYPED;
  }

  private openBlock(kind: number, column: number, start: number): number {
    if (column < 0) throw UNUSUAL;
    return this.open(kind | (column << COLUMN_SHIFT), start);
  }

  private closeBlock(node: number, column: number): void {
    if (this.column > column) throw UNUSUAL;
    this.close(node);
  }
}
