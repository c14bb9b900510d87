import type { Diagnostic } from '../core/diagnostics/error.ts';
import { type Progress, type Reporter, SILENT } from '../core/diagnostics/reporter.ts';
import { FUNCTION, type Rules } from './arguments.ts';

/** The options that every function takes. */
export interface ReportOptions {
  /** Receives each warning and note. Without it they are dropped. */
  readonly warn?: (warning: Diagnostic) => void;
  /** Called now and then during long work. What it throws ends the work. */
  readonly progress?: Progress;
}

/** @internal */
export const REPORT_RULES: Rules<ReportOptions> = { warn: FUNCTION, progress: FUNCTION };

export function reporterOf({ warn = SILENT.warn, progress = SILENT.progress }: ReportOptions): Reporter {
  return { warn, progress };
}
