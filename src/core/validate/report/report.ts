import { note, printError } from '../../../node/messages.ts';
import type { Colors } from '../../diagnostics/colors.ts';
import type { ExitCode, JsonKnifeError } from '../../diagnostics/error.ts';
import type { FileVerdict, Finding, Report, Write } from './finding.ts';
import { githubReport } from './github.ts';
import { jsonlReport } from './jsonl.ts';
import { junitReport } from './junit.ts';
import { sarifReport } from './sarif.ts';
import { textReport } from './text.ts';

const REPORTS = { text: textReport, jsonl: jsonlReport, github: githubReport, sarif: sarifReport, junit: junitReport };

export type ReportFormat = keyof typeof REPORTS;
export const REPORT_FORMATS = Object.keys(REPORTS) as ReportFormat[];

const DEFAULT_TEXT_ERRORS = 100;

export interface TallyOptions {
  readonly format: ReportFormat;
  /** 0 means no limit. */
  readonly maxErrors?: number;
  readonly write: Write;
  readonly colors: Colors;
  /** Told whenever the exit code rises. */
  readonly onAnswer?: (exitCode: ExitCode) => void;
}

/** Counts what a run finds, and passes as much of it to the report as the limit allows. */
export class ValidationReport {
  exitCode: ExitCode = 0;
  /** How many more errors will be listed. */
  room: number;
  private readonly report: Report;
  private readonly files = { valid: 0, invalid: 0, unchecked: 0 };
  private readonly printed = new WeakSet<JsonKnifeError>();
  private verdict: FileVerdict = 'valid';
  private truncated = false;

  constructor(private readonly options: TallyOptions) {
    const { format, maxErrors = format === 'text' ? DEFAULT_TEXT_ERRORS : 0 } = options;
    this.report = REPORTS[format](options.write, options.colors);
    this.room = maxErrors || Infinity;
  }

  /** Records an invalid document. Once there is no room left, its errors need not be worked out. */
  invalid(findings: readonly Finding[]): void {
    if (this.verdict === 'valid') this.verdict = 'invalid';
    this.raise(1);
    this.truncated ||= this.room === 0 || findings.length > this.room;
    for (const finding of findings.slice(0, this.room)) this.report.finding(finding);
    this.room = Math.max(0, this.room - findings.length);
  }

  /** Records that a file, or a line of it, could not be checked. A schema's fault is printed only once. */
  failed(failure: JsonKnifeError): void {
    this.verdict = 'unchecked';
    this.raise(2);
    if (!this.printed.has(failure)) printError(failure);
    this.printed.add(failure);
    this.report.failure?.(failure);
  }

  endFile(name: string): void {
    this.report.file?.(name, this.verdict);
    this.files[this.verdict]++;
    this.verdict = 'valid';
  }

  end(): void {
    this.report.end?.({ ...this.files, truncated: this.truncated });
    if (this.truncated && this.options.format !== 'text') note({ message: '--max-errors left some errors out' });
  }

  private raise(exitCode: ExitCode): void {
    if (exitCode <= this.exitCode) return;
    this.exitCode = exitCode;
    this.options.onAnswer?.(exitCode);
  }
}
