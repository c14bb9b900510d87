import type { Reporter } from '../../diagnostics/reporter.ts';
import type { LazyValue, Scalar } from '../../value/value.ts';
import type { FormatWriter, OutputStyle, TextSink } from '../definition.ts';
import { printerFor, printValue, stringify } from '../json/write.ts';

/** JSON, but for the three numbers that only JSON5 has. */
export function json5Scalar(value: Scalar): string {
  return typeof value === 'number' ? String(value) : stringify(value);
}

export function json5Writer(sink: TextSink, style: OutputStyle, reporter: Reporter): FormatWriter {
  const { printer, end } = printerFor(sink, style, reporter);
  return { write: (value: LazyValue) => printValue(printer, value, json5Scalar), end };
}
