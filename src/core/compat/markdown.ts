import { formatPlace } from '../diagnostics/error.ts';
import { escapeControls } from '../diagnostics/words.ts';
import { placeOf } from '../formats/document.ts';
import { preview } from '../formats/json/write.ts';
import type { ChangeLog } from './change-log.ts';
import type { DirectedFinding } from './finding.ts';

/** A comment on a pull request has a limit of its own. */
const WITNESS_LENGTH = 1000;

/** A change log for a pull request: the breaks first, then additions, deprecations and removals. */
export function markdownReport(findings: readonly DirectedFinding[], summary: string, changes: ChangeLog): string {
  const open = findings.filter(({ isAccepted }) => !isAccepted);
  const sections: [string, string[]][] = [
    ['Breaking changes', open.filter(({ verdict }) => verdict === 'breaking').map(entryOf)],
    ['Undecided', open.filter(({ verdict }) => verdict === 'undecided').map(entryOf)],
    ['Accepted changes', findings.filter(({ isAccepted }) => isAccepted).map(entryOf)],
    ['Additions', Array.from(changes.additions, asText)],
    ['Deprecations', Array.from(changes.deprecations, asText)],
    ['Removed properties and parameters', Array.from(changes.removals, asText)],
  ];
  const blocks = sections
    .filter(([, entries]) => entries.length > 0)
    .map(([title, entries]) => `## ${title}\n\n${entries.map((entry) => `- ${entry}\n`).join('')}`);
  return [`**${summary}**\n`, ...blocks].join('\n');
}

function entryOf(finding: DirectedFinding): string {
  const { file, line } = placeOf(finding.inNew.file.document, finding.inNew.path);
  const entry = `${asText(finding.message)} (${asCode(formatPlace({ file, line }))})`;
  if (finding.verdict === 'undecided') return entry;
  const whole = finding.wholeMessage?.();
  const label = whole === undefined ? 'Witness' : whole.kind === 'request' ? 'Request' : 'Response';
  return `${entry}\n  - ${label}: ${asCode(preview(whole?.value ?? finding.witness, WITNESS_LENGTH))}`;
}

/** An underscore between letters is left alone, as it cannot start emphasis. A mention would notify someone. */
function asText(text: string): string {
  return escapeControls(text)
    .replace(/[\\`*[\]<>&|~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[-+#=]|(?<=^\d+)[.)]/gu, '\\$&')
    .replace(/(?<!\w)@(?=\w)/g, '@\u200b')
    .trimStart();
}

function asCode(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, pad] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return `${fence}${pad}${escapeControls(text)}${pad}${fence}`;
}
