import type { ExitCode } from '../core/diagnostics/error.ts';
import type { Origins, OutputStyle } from '../core/formats/definition.ts';
import { ValueWriter } from '../core/formats/writer.ts';
import type { LazyValue } from '../core/value/value.ts';
import { type Output, type OutputOptions, withOutput } from './output.ts';
import { terminalReporter } from './reporter.ts';

export interface WriteOptions extends OutputOptions {
  readonly style: OutputStyle;
}

/** Writes values to a command's output, as documents of one format. */
export class DocumentWriter extends ValueWriter {
  static open(output: Output, style: OutputStyle): DocumentWriter {
    return new DocumentWriter((text) => output.write(text), style, terminalReporter);
  }
}

/** Opens the output, lets `produce` write documents to it, and commits. */
export function withDocumentWriter(
  options: WriteOptions,
  produce: (writer: DocumentWriter, output: Output) => void | Promise<void>,
): Promise<ExitCode> {
  return withOutput(options, async (output) => {
    const writer = DocumentWriter.open(output, options.style);
    await produce(writer, output);
    writer.end();
  });
}

/** Writes one value as the command's whole result. */
export function writeValue(options: WriteOptions, value: LazyValue, origins: Origins = []): Promise<ExitCode> {
  return withDocumentWriter(options, (writer) => writer.write(value, origins));
}

/** Writes the changed value of `origins[0]` as the command's whole result. A stream stays one. */
export function writeChanged(options: WriteOptions, value: LazyValue, origins: Origins): Promise<ExitCode> {
  return withDocumentWriter(options, (writer) =>
    origins[0].isStream ? writer.writeStream(value, origins) : writer.write(value, origins),
  );
}
