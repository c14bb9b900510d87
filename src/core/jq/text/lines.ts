import { LINE_FEED } from '../../platform/ascii.ts';
import type { JqInput } from '../input.ts';
import { decodeLoosely } from './strings.ts';
import type { Window } from './window.ts';

/** Reads each line as a string, as `--raw-input` does. With `isWhole`, the whole text is one string. */
export class LineReader {
  private lines: readonly string[] = [];
  private taken = 0;
  private count = 0;
  /** How many bytes at the start of the window are known to hold no line break. */
  private searched = 0;
  private lacksLineBreak = false;

  constructor(
    private readonly window: Window,
    private readonly options: { readonly name: string; readonly file?: string },
    private readonly isWhole = false,
  ) {}

  next(): JqInput | undefined {
    if (this.taken === this.lines.length && !this.readLines()) return undefined;
    const { name, file } = this.options;
    const line = ++this.count;
    const linesRead = this.lacksLineBreak ? line - 1 : line;
    return { value: this.lines[this.taken++], file, linesRead: () => linesRead, place: () => ({ file: name, line }) };
  }

  private readLines(): boolean {
    const { window } = this;
    for (;;) {
      const { bytes, position, end, isFinished } = window;
      const unsearched = position + this.searched;
      const last = this.isWhole ? -1 : bytes.subarray(unsearched, end).lastIndexOf(LINE_FEED);
      if (last >= 0 || (isFinished && position < end)) {
        const text = decodeLoosely(bytes, position, last < 0 ? end : unsearched + last);
        this.lines = last < 0 ? [text] : text.split('\n');
        this.lacksLineBreak = last < 0;
        this.taken = this.searched = 0;
        window.position = window.lineStart = last < 0 ? end : unsearched + last + 1;
        return true;
      }
      this.searched = end - position;
      window.setAnchor();
      if (isFinished || !window.fill(true)) return false;
    }
  }
}
