// Reads JSON that is already in memory.

import { withView } from '../../formats/json/tokens.ts';
import { CLOSE_BRACE, CLOSE_BRACKET } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import type { LazyValue } from '../../value/value.ts';
import { fail } from '../errors.ts';
import { JsonReader } from './reader.ts';
import { ContainerScanner, RESERVE } from './scanner.ts';
import { InputSpan, type InputText } from './span.ts';
import { ParseError } from './tokenizer.ts';
import { windowOn } from './window.ts';

/** All the values in a file. */
export function valuesIn({ name, text }: { name: string; text: string | Bytes }): LazyValue[] {
  const reader = new JsonReader(windowOn(typeof text === 'string' ? Bytes.from(text) : text), { name });
  const values: LazyValue[] = [];
  for (let input = reader.next(); input; input = reader.next()) values.push(input.value);
  return values;
}

/** Returns the only value in a text, and fails as `fromjson` does. */
export function fromJson(text: string): LazyValue {
  const reader = new JsonReader(windowOn(Bytes.from(text)), { name: 'text' });
  let complaint: string;
  try {
    const first = reader.next();
    if (first && !reader.next()) return first.value;
    complaint = first ? 'Unexpected extra JSON values' : 'Expected JSON value';
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    complaint = error.caught;
  }
  fail(`${complaint} (while parsing '${text.split('\0')[0]}')`);
}

const BLOCK_BYTES = 32 * 1024;

/** Like `fromJson`, for many texts. Short containers share a block of memory, as a reader for each costs more than they do. */
export class TextParser {
  private scanner?: ContainerScanner;
  private block?: InputText;
  private offset = 0;
  private word = 0;

  parse(text: string): LazyValue {
    const last = text.charCodeAt(text.length - 1);
    const mostBytes = 3 * text.length + 16;
    const isShortContainer =
      (last === CLOSE_BRACE || last === CLOSE_BRACKET) && text.charCodeAt(0) === last - 2 && mostBytes < BLOCK_BYTES;
    return (isShortContainer && !text.includes('\x7f') && this.scan(text, mostBytes)) || fromJson(text);
  }

  private scan(text: string, mostBytes: number): InputSpan | undefined {
    if (!this.block || this.offset + mostBytes > BLOCK_BYTES || this.word + 2 * text.length > BLOCK_BYTES) {
      const { bytes, view } = withView(Bytes.allocUnsafeSlow(BLOCK_BYTES));
      const tape = new Int32Array(BLOCK_BYTES + RESERVE);
      this.block = { bytes, view, tape, length: tape.length, depth: 0, step: () => {}, opened: undefined };
      this.offset = this.word = 0;
    }
    this.scanner ??= new ContainerScanner();
    const { block, scanner, offset, word } = this;
    const end = offset + block.bytes.write(text, offset);
    block.bytes[end] = 0;
    scanner.begin(offset, word);
    if (scanner.scan(block, end, block.tape) !== 'done' || scanner.position !== end) return undefined;
    this.offset = end;
    this.word = scanner.word;
    return new InputSpan(block, word);
  }
}
