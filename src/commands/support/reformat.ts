import type { ExitCode } from '../../core/diagnostics/error.ts';
import { DocumentWriter } from '../../node/document-writer.ts';
import { openInput } from '../../node/input.ts';
import { scanInput, streamDocuments } from '../../node/lines.ts';
import { withOutput } from '../../node/output.ts';
import { writeOptions } from './flags.ts';
import { editsInPlace, type InPlaceFlagValues } from './in-place.ts';

export type FormatterFlags = InPlaceFlagValues & {
  /** When false, a file of one document gets no final line break. */
  readonly eol?: boolean;
};

/** Writes the documents of all paths as one stream, or formats each file in place. */
export async function reformat(paths: readonly string[], flags: FormatterFlags): Promise<ExitCode> {
  if (editsInPlace(flags, true)) return (await import('./format-files.ts')).formatFiles(paths, flags);
  const write = writeOptions(flags);
  return withOutput(write, async (output) => {
    const writer = await DocumentWriter.open(output, write.style);
    let hasLines = false;
    for (const path of paths) {
      const input = await openInput(path, flags);
      hasLines ||= input.format === 'jsonl';
      if (input.framing && writer.takesTokens) {
        await scanInput(input, (window, tape, length) => writer.printer.tokens(window, tape, 0, length));
      } else {
        for await (const document of streamDocuments(input)) writer.write(document.value, [document]);
      }
    }
    writer.end(!(flags.eol === false && output.isFile && writer.documents === 1 && !hasLines));
  });
}
