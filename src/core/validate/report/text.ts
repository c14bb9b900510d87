import type { Colors } from '../../diagnostics/colors.ts';
import { formatPlace } from '../../diagnostics/error.ts';
import { count, escapeControls } from '../../diagnostics/words.ts';
import type { Report, Write } from './finding.ts';

export function textReport(write: Write, colors: Colors): Report {
  let listed = 0;
  const invalidHeading = `${colors.red('Data is invalid')}\n`;
  return {
    finding(finding) {
      if (listed++ === 0) write(invalidHeading);
      const place = colors.bold(`${escapeControls(formatPlace(finding))}:`);
      write(
        `${place} ${colors.cyan(`${escapeControls(finding.pointer || '(root)')}:`)} ${escapeControls(finding.message)}\n`,
      );
    },
    end({ valid, invalid, unchecked, truncated }) {
      if (listed === 0 && valid > 0) write(unchecked > 0 ? invalidHeading : `${colors.green('Data is valid')}\n`);
      if (truncated)
        write(`Only the first ${count(listed, 'error is', 'errors are')} listed; --max-errors changes that.\n`);
      const total = valid + invalid + unchecked;
      if (total < 2 || listed + valid === 0) return;
      const parts = Object.entries({ valid, invalid, 'not checked': unchecked }).filter(([, amount]) => amount > 0);
      write(`${count(total, 'file')}: ${parts.map(([verdict, amount]) => `${amount} ${verdict}`).join(', ')}\n`);
    },
  };
}
