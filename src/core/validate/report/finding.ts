import type { Diagnostic } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/source.ts';
import { type Document, layoutAt } from '../../formats/document.ts';
import { addressOf } from '../../schema/node.ts';
import { formatPointer, type Path } from '../../value/pointer.ts';
import type { LazyValue } from '../../value/value.ts';
import type { Violation } from '../violation.ts';

/** A violation with its place in a file. The members are those of a line of the `jsonl` report, in order. */
export interface Finding extends Position {
  readonly file: string;
  /** Which document of a stream, from 0. */
  readonly document: number;
  readonly pointer: string;
  readonly keyword: string;
  /** Where the keyword is written: `pet.json#/properties/name/type`. */
  readonly schema: string;
  readonly message: string;
}

/** `invalid` needs a verdict; a file with a part that could not be read or judged is `unchecked`. */
export type FileVerdict = 'valid' | 'invalid' | 'unchecked';

export interface Summary extends Readonly<Record<FileVerdict, number>> {
  /** Whether `--max-errors` kept some errors out. */
  readonly truncated: boolean;
}

/** One format. It is told of each file's findings and failures, then of that file's verdict, and at last of the whole. */
export interface Report {
  finding(finding: Finding): void;
  /** Something kept a file from being checked. It has been printed on stderr already. */
  failure?(failure: Diagnostic): void;
  file?(name: string, verdict: FileVerdict): void;
  end?(summary: Summary): void;
}

export type Write = (text: string) => void;

/** `pointer: message`. */
export function describeFinding({ pointer, message }: Finding): string {
  return `${pointer || '(root)'}: ${message}`;
}

/**
 * In the order of the file, except that a missing property follows an unknown one that may be its wrong name.
 * A verbose account keeps its order, in which each union is followed by its branches.
 */
export function locate(violations: readonly Violation[], document: Document<LazyValue>, index: number): Finding[] {
  const offsetOf = (path: Path): number => {
    const layout = layoutAt(document, path);
    return (layout.key ?? layout).start;
  };
  const unknownKeys = violations.filter(({ owners }) => owners).toReversed();
  const firstUnknownIn = new Map(unknownKeys.map(({ path }) => [formatPointer(path.slice(0, -1)), path]));
  const placed = violations.map((violation) => {
    const offset = offsetOf(violation.path);
    const cause = violation.missing && (violation.cause ?? firstUnknownIn.get(formatPointer(violation.path)));
    return { violation, offset, rank: cause ? offsetOf(cause) + 0.5 : offset };
  });
  if (!violations.some(({ alternative }) => alternative)) placed.sort((a, b) => a.rank - b.rank);
  return placed.map(({ violation: { path, keyword, node, message }, offset }) => ({
    file: document.source.name,
    document: index,
    pointer: formatPointer(path),
    ...document.source.position(offset),
    keyword,
    schema: addressOf(node, keyword),
    message,
  }));
}
