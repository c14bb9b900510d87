import { JsonKnifeError, type Place } from '../../diagnostics/error.ts';
import { SILENT } from '../../diagnostics/reporter.ts';
import { type Document, type Layout, layoutAt } from '../../formats/document.ts';
import { parseJsonLazily } from '../../formats/json/parse.ts';
import { LINE_FEED } from '../../platform/ascii.ts';
import type { Bytes } from '../../platform/platform.ts';
import type { Path } from '../../value/pointer.ts';
import type { LazyValue } from '../../value/value.ts';
import type { JqInput } from '../input.ts';
import { type Mark, sourceAt } from './window.ts';

const JQ_LINE_BUFFER = 4096;

/** A value of a JSON text. The places in it are found by parsing its bytes again, when one is asked for. */
export class TextInput implements JqInput {
  declare private parsed?: Document<LazyValue>;

  constructor(
    readonly value: LazyValue,
    private readonly options: { readonly name: string; readonly file?: string },
    private readonly start: Mark,
    private readonly end: number,
    /** The line breaks before its end. */
    private readonly lineBreaks: number,
    /** How many bytes of the window had been read. */
    private readonly available: number,
  ) {}

  get file(): string | undefined {
    return this.options.file;
  }

  /** jq reads by lines, so it has passed the line break after the value. */
  linesRead(): number {
    const { start, end, lineBreaks, available } = this;
    return (
      lineBreaks + Number(start.bytes.subarray(end, Math.min(available, end + JQ_LINE_BUFFER)).includes(LINE_FEED))
    );
  }

  place(path: Path): Place {
    this.parsed ??= this.parse();
    const { source } = this.parsed;
    return { file: source.name, ...source.position(layoutAt(this.parsed, path).start) };
  }

  /** Text that only jq takes for JSON has one place for all its parts. */
  private parse(): Document<LazyValue> {
    const { value, start, end } = this;
    const source = sourceAt(this.options.name, start, end);
    let layout: Layout = { start: 0, end: 0, children: () => undefined };
    try {
      layout = parseJsonLazily({ name: source.name, bytes: source.content as Bytes }, SILENT)[0].layout();
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
    }
    return { value, source, layout: () => layout };
  }
}
