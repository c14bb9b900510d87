import type { Colors } from '../diagnostics/colors.ts';
import { formatPlace, type Place } from '../diagnostics/error.ts';
import { githubAnnotation } from '../diagnostics/github.ts';
import { count, escapeControls } from '../diagnostics/words.ts';
import { placeOf } from '../formats/document.ts';
import { preview, stringify } from '../formats/json/write.ts';
import { fromPlain } from '../value/plain.ts';
import { formatPointer } from '../value/pointer.ts';
import type { ChangeLog } from './change-log.ts';
import type { DirectedFinding, FileLocation } from './finding.ts';
import { markdownReport } from './markdown.ts';

export const COMPAT_FORMATS = ['text', 'jsonl', 'github', 'markdown'] as const;

/** GitHub cuts a long annotation off. */
const ANNOTATED_WITNESS = 2000;

export interface CompatReport {
  readonly findings: readonly DirectedFinding[];
  changes(): ChangeLog;
}

/** A finding as a line of `jsonl` has it. */
export interface FindingRecord
  extends Omit<Place, 'excerpt'>,
    Pick<DirectedFinding, 'direction' | 'message' | 'witness'> {
  readonly verdict: DirectedFinding['verdict'] | 'accepted';
  readonly pointer: string;
}

function placeAt({ file, path }: FileLocation): Place {
  return placeOf(file.document, path);
}

export function recordOf(finding: DirectedFinding): FindingRecord {
  const { direction, at, message, witness } = finding;
  const { file, line, column } = placeAt(at);
  const verdict = finding.isAccepted ? 'accepted' : finding.verdict;
  return { verdict, direction, file, pointer: formatPointer(at.path), line, column, message, witness };
}

export function formatReport(
  comparison: CompatReport,
  format: (typeof COMPAT_FORMATS)[number],
  colors: Colors,
): string {
  const { findings } = comparison;
  const [color, verdict, details] = summaryOf(findings);
  if (format === 'markdown') return markdownReport(findings, verdict + details, comparison.changes());
  if (format === 'github') return findings.map(annotation).join('');
  if (format === 'jsonl')
    return findings.map((one) => `${escapeControls(stringify(fromPlain(recordOf(one))))}\n`).join('');
  return `${colors[color](verdict)}${details}\n${findings.map((finding) => textEntry(finding, colors)).join('')}`;
}

function summaryOf(findings: readonly DirectedFinding[]): [color: 'green' | 'yellow' | 'red', string, string] {
  const open = findings.filter(({ isAccepted }) => !isAccepted);
  const breaking = open.filter(({ verdict }) => verdict === 'breaking').length;
  const [undecided, accepted] = [open.length - breaking, findings.length - open.length];
  if (open.length === 0)
    return ['green', 'Compatible', accepted > 0 ? `, apart from ${count(accepted, 'accepted change')}` : ''];
  const rest = accepted > 0 ? `, ${accepted} accepted` : '';
  if (breaking === 0)
    return ['yellow', 'Undecided', `: no break was found, but ${undecided} could not be ruled out${rest}`];
  return ['red', 'Not compatible', `: ${breaking} breaking${undecided > 0 ? `, ${undecided} undecided` : ''}${rest}`];
}

function textEntry(finding: DirectedFinding, colors: Colors): string {
  const { verdict } = recordOf(finding);
  const place = colors.bold(`${escapeControls(formatPlace(placeAt(finding.at)))}:`);
  const color = { breaking: colors.red, undecided: colors.yellow, accepted: colors.green }[verdict];
  const line = `${place} ${color(`${verdict}:`)} ${escapeControls(finding.message)}\n`;
  if (finding.verdict === 'undecided' || finding.isAccepted) return line;
  return `${line}  ${colors.cyan('witness:')} ${escapeControls(stringify(finding.witness))}\n`;
}

/** A pull request can show an annotation only on its own version of a file. */
function annotation({ verdict, message, witness, inNew, isAccepted }: DirectedFinding): string {
  if (isAccepted) return '';
  if (witness === undefined) return githubAnnotation('warning', placeAt(inNew), verdict, message);
  return githubAnnotation(
    'error',
    placeAt(inNew),
    verdict,
    `${message}\nWitness: ${preview(witness, ANNOTATED_WITNESS)}`,
  );
}
