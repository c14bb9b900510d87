import { escapeControls } from '../../diagnostics/words.ts';
import type { ReportWriter, ReportWriterOptions } from './writer.ts';

/** The escapes of `escapeControls` are JSON's own, so the line keeps its value and is safe on a terminal. */
export function jsonlWriter({ write }: ReportWriterOptions): ReportWriter {
  return {
    finding(finding, choice) {
      const line = choice ? { ...finding, chosenBy: choice.chosenBy } : finding;
      write(`${escapeControls(JSON.stringify(line))}\n`);
    },
  };
}
