import { DocumentWriter, type WriteOptions } from '../../core/io/document-writer.ts';
import { openInput, type ReadOptions } from '../../core/io/input.ts';
import { scanInput, streamDocuments } from '../../core/io/lines.ts';
import { withOutput } from '../../core/io/output.ts';
import type { ExitCode } from '../../core/report/failure.ts';

/** Writes the documents of all paths as one stream. `bareFile` leaves the line break off a file of one document. */
export function reformat(
  paths: readonly string[],
  read: ReadOptions,
  write: WriteOptions,
  bareFile = false,
): Promise<ExitCode> {
  return withOutput(write, async (output) => {
    const writer = await DocumentWriter.open(output, write.style);
    let hasLines = false;
    for (const path of paths) {
      const input = await openInput(path, read);
      hasLines ||= input.format === 'jsonl';
      if (input.framing && writer.takesTokens) {
        await scanInput(input, (window, tape, length) => writer.printer.tokens(window, tape, 0, length));
      } else {
        for await (const document of streamDocuments(input)) writer.write(document.value, [document]);
      }
    }
    writer.end(!(bareFile && output.isFile && writer.documents === 1 && !hasLines));
  });
}
