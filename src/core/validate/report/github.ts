import { githubAnnotation } from '../../diagnostics/github.ts';
import { describeFinding, type Report, type Write } from './finding.ts';

export function githubReport(write: Write): Report {
  return {
    finding: (finding) => write(githubAnnotation('error', finding, finding.keyword, describeFinding(finding))),
    failure: ({ place, message }) => write(githubAnnotation('error', place, 'not checked', message)),
  };
}
