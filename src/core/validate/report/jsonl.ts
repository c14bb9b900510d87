import { escapeControls } from '../../diagnostics/words.ts';
import type { Report, Write } from './finding.ts';

/** The escapes of `escapeControls` are JSON's own, so the line keeps its value and is safe on a terminal. */
export function jsonlReport(write: Write): Report {
  return { finding: (finding) => write(`${escapeControls(JSON.stringify(finding))}\n`) };
}
