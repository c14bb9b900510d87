import type { Colors } from '../diagnostics/colors.ts';
import { formatPlace, type Place } from '../diagnostics/error.ts';
import { githubAnnotation } from '../diagnostics/github.ts';
import { escapeControls } from '../diagnostics/words.ts';
import { placeOf } from '../formats/document.ts';
import { preview, stringify } from '../formats/json/write.ts';
import { fromPlain } from '../value/plain.ts';
import { formatPointer } from '../value/pointer.ts';
import type { Finding } from './finding.ts';

export const COMPAT_FORMATS = ['text', 'jsonl', 'github'] as const;

export type DirectedFinding = Finding & { readonly direction: 'backward' | 'forward' };

/** GitHub cuts a long annotation off. */
const ANNOTATED_WITNESS = 2000;

function placeOfFinding({ at }: Finding): Place {
  return placeOf(at.file.document, at.path);
}

export function formatFindings(
  findings: readonly DirectedFinding[],
  format: (typeof COMPAT_FORMATS)[number],
  colors: Colors,
): string {
  if (format === 'text')
    return heading(findings, colors) + findings.map((finding) => textEntry(finding, colors)).join('');
  return findings.map(format === 'jsonl' ? jsonLine : annotation).join('');
}

function heading(findings: readonly Finding[], colors: Colors): string {
  const breaking = findings.filter(({ verdict }) => verdict === 'breaking').length;
  const undecided = findings.length - breaking;
  if (findings.length === 0) return `${colors.green('Compatible')}\n`;
  if (breaking === 0)
    return `${colors.yellow('Undecided')}: no break was found, but ${undecided} could not be ruled out\n`;
  return `${colors.red('Not compatible')}: ${breaking} breaking${undecided > 0 ? `, ${undecided} undecided` : ''}\n`;
}

function textEntry(finding: DirectedFinding, colors: Colors): string {
  const place = colors.bold(`${escapeControls(formatPlace(placeOfFinding(finding)))}:`);
  const verdict = (finding.verdict === 'breaking' ? colors.red : colors.yellow)(`${finding.verdict}:`);
  const line = `${place} ${verdict} ${escapeControls(finding.message)}\n`;
  if (finding.verdict === 'undecided') return line;
  return `${line}  ${colors.cyan('witness:')} ${escapeControls(stringify(finding.witness))}\n`;
}

function jsonLine(finding: DirectedFinding): string {
  const { verdict, direction, at, message, witness } = finding;
  const { file, line, column } = placeOfFinding(finding);
  const record = { verdict, direction, file, pointer: formatPointer(at.path), line, column, message, witness };
  return `${escapeControls(stringify(fromPlain(record)))}\n`;
}

function annotation(finding: DirectedFinding): string {
  const { verdict, message, witness } = finding;
  if (witness === undefined) return githubAnnotation('warning', placeOfFinding(finding), verdict, message);
  return githubAnnotation(
    'error',
    placeOfFinding(finding),
    verdict,
    `${message}\nWitness: ${preview(witness, ANNOTATED_WITNESS)}`,
  );
}
