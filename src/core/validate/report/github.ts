import { githubAnnotation } from '../../diagnostics/github.ts';
import { levelOf, ruleOf } from './finding.ts';
import { describeInFull, type ReportWriter, type ReportWriterOptions } from './writer.ts';

export function githubWriter({ write }: ReportWriterOptions): ReportWriter {
  return {
    finding: (finding, choice) =>
      write(githubAnnotation(levelOf(finding), finding, ruleOf(finding), describeInFull(finding, choice))),
    failure: ({ place, message, cliMessage = message }) =>
      write(githubAnnotation('error', place, 'not checked', cliMessage)),
  };
}
