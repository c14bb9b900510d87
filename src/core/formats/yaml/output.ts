import { FOUR_SPACES, LINE_FEED } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import type { TextSink } from '../definition.ts';
import { withView } from '../json/tokens.ts';

const FIRST_CAPACITY = 512;
const FULL_CAPACITY = 128 * 1024;
/** Indentation is written four spaces at a time, which may pass its end. */
const MARGIN = 4;
/** Up to this length, copying ASCII by hand is quicker than asking Node to encode it. */
const SHORT_TEXT = 64;

/** Gathers UTF-8, and hands it on in large pieces. */
export class YamlOutput {
  buffer = withView(Bytes.allocUnsafe(FIRST_CAPACITY));
  length = 0;

  constructor(public sink: TextSink) {}

  byte(byte: number): void {
    this.reserve(1);
    this.buffer.bytes[this.length++] = byte;
  }

  text(text: string): void {
    const isShort = text.length <= SHORT_TEXT;
    this.reserve(text.length * 3);
    const { bytes } = this.buffer;
    let size = 0;
    for (; isShort && size < text.length && text.charCodeAt(size) < 0x80; size++)
      bytes[this.length + size] = text.charCodeAt(size);
    this.length += size === text.length ? size : bytes.write(text, this.length);
  }

  spaces(count: number): void {
    this.reserve(count);
    const end = this.length + count;
    for (let at = this.length; at < end; at += 4) this.buffer.view.setInt32(at, FOUR_SPACES, true);
    this.length = end;
  }

  newLine(indent: number): void {
    this.byte(LINE_FEED);
    this.spaces(indent);
  }

  /** Makes room for this many bytes after `length`. */
  reserve(size: number): void {
    if (this.length + size + MARGIN > this.buffer.bytes.length) this.makeRoom(size + MARGIN);
  }

  flush(): void {
    if (this.length > 0) this.sink(this.buffer.bytes.subarray(0, this.length));
    this.length = 0;
  }

  private makeRoom(size: number): void {
    this.flush();
    const capacity = Math.max(size, Math.min(FULL_CAPACITY, this.buffer.bytes.length * 4));
    if (capacity > this.buffer.bytes.length) this.buffer = withView(Bytes.allocUnsafe(capacity));
  }
}
