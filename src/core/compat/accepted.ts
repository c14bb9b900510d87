import { JsonKnifeError, type Place } from '../diagnostics/error.ts';
import { escapeControls } from '../diagnostics/words.ts';
import { type Document, placeOf } from '../formats/document.ts';
import { formatPointer, type Path } from '../value/pointer.ts';
import { isArray, isObject, type Value } from '../value/value.ts';
import type { DirectedFinding } from './finding.ts';

/** One agreed break. It matches the findings that have all the members that it has. */
export interface Agreement {
  /** A finding's message, its line in a text report, or the name of an operation. */
  readonly text?: string;
  readonly operation?: string;
  readonly pointer?: string;
  readonly direction?: string;
  readonly place?: Place;
}

/** The lines of a text report that are no findings. */
const OTHER_LINE = /^(?:#|witness: |(?:Not compatible|Undecided): |Compatible\b|$)/;

/** Plain text, with an entry on each line. A saved text report is such a file. */
export function agreementsInText(text: string, file: string): Agreement[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    return OTHER_LINE.test(line.trim()) ? [] : { text: line.trim(), place: { file, line: index + 1 } };
  });
}

/** A list of entries, or a single one, as each line of a saved `jsonl` report is. */
export function agreementsInDocument(document: Document): Agreement[] {
  const { value } = document;
  if (isArray(value)) return value.map((entry, index) => agreementOf(entry, document, [String(index)]));
  return value === null ? [] : [agreementOf(value, document, [])];
}

function agreementOf(entry: Value, document: Document, path: Path): Agreement {
  const place = { ...placeOf(document, path), excerpt: undefined };
  if (typeof entry === 'string') return { text: entry, place };
  const [text, operation, pointer, direction] = ['message', 'operation', 'pointer', 'direction'].map((key) => {
    const member = isObject(entry) ? entry.get(key) : undefined;
    return typeof member === 'string' ? member : undefined;
  });
  // A message names its break, and stays the same when an edit moves the keyword.
  if (text !== undefined) return { text, direction, place };
  if (operation !== undefined || pointer !== undefined) return { operation, pointer, direction, place };
  throw new JsonKnifeError('an accepted break is a string, or an object with "message", "operation" or "pointer"', {
    code: 'invalid-input',
    place: placeOf(document, path),
    hint: 'in YAML, put a message that has ": " in it between single quotes',
  });
}

export function isAgreed({ text, operation, pointer, direction }: Agreement, finding: DirectedFinding): boolean {
  const message = escapeControls(finding.message);
  const isNamed = (name: string): boolean =>
    name === message ||
    name === finding.operation ||
    name.replace(/^.*?: (?:breaking|undecided|accepted): /, '') === message;
  return (
    (text === undefined || isNamed(escapeControls(text))) &&
    (operation === undefined || operation === finding.operation) &&
    (pointer === undefined || pointer.replace(/^#/, '') === formatPointer(finding.at.path)) &&
    (direction === undefined || direction === finding.direction)
  );
}
