// This folder shows the changes between documents to a person who reviews them. Start at `Review`, which groups changes
// by file and resource. `places.ts` names where each one is, `lines.ts` shows its values, and `print.ts` lays it out.

import { describeResource } from '../align/resources.ts';
import { type Change, segmentsOf } from '../diff/change.ts';
import { latestOf, type Part, type PartPair, resourcePartsOf } from '../diff/parts.ts';
import { placeIn } from '../patch/subject.ts';
import { type Line, replacementLines, valueLines } from './lines.ts';
import { PlaceNamer } from './places.ts';

export interface ReviewEntry {
  /** Where the change is, or empty if it is to a whole resource or file. */
  readonly label: string;
  /** `added`, `removed` or `moved from 0 to 2`. It is empty for a changed value. */
  readonly remark: string;
  /** The line in the new file, or in the old one for what was removed. */
  readonly line?: number;
  readonly lines: readonly Line[];
}

export interface ReviewedFile {
  /** What happened to the file besides its data, such as `new file`. */
  readonly remarks: string[];
  /** The entries by the name of their resource, which is empty for those outside any. */
  readonly resources: Map<string, ReviewEntry[]>;
}

export function startReview(keys: readonly string[]): Review {
  return new Review(keys);
}

/** Collects changes under their files and resources. */
export class Review {
  readonly files = new Map<string, ReviewedFile>();
  changes = 0;

  /** `keys` are the members that name the items of arrays. */
  constructor(private readonly keys: readonly string[]) {}

  file(name: string): ReviewedFile {
    const file = this.files.get(name) ?? { remarks: [], resources: new Map() };
    this.files.set(name, file);
    return file;
  }

  /** Takes a part that only one version has. A whole file of resources is shown resource by resource. */
  addWhole(pair: PartPair): void {
    const whole = latestOf(pair);
    const resources = whole.path.length === 0 && !whole.identity ? resourcePartsOf(whole.file) : [];
    for (const part of resources.length > 0 ? resources : [whole]) {
      const lines = valueLines(pair.after ? '+' : '-', part.value);
      const entry = { label: labelOf(part), remark: pair.after ? 'added' : 'removed', line: lineOf(part, []), lines };
      this.add(part, part.identity && describeResource(part.identity), entry);
    }
  }

  /** Returns a function that takes each change between two versions of a part. */
  collector(before: Part, after: Part): (change: Change) => void {
    let namer: PlaceNamer | undefined;
    const moved = before.file.name === after.file.name ? '' : ` (was in ${before.file.name})`;
    return (change) => {
      namer ??= new PlaceNamer(before.value, after.value, this.keys);
      const { kind, path } = change;
      const { resource, label } = namer.placeOf(
        path,
        kind === 'add' ? 'before' : kind === 'remove' ? 'after' : undefined,
      );
      const [part, side] = kind === 'remove' ? ([before, 'before'] as const) : ([after, 'after'] as const);
      const line = lineOf(part, segmentsOf(path, side).map(String));
      const start = resource ? '' : labelOf(after);
      const entry = { label: start && label && !label.startsWith('[') ? `${start}.${label}` : start + label, line };
      this.add(after, resource && describeResource(resource) + moved, { ...entry, ...contentOf(change) });
    };
  }

  private add({ file }: Part, resource: string | undefined, entry: ReviewEntry): void {
    const { resources } = this.file(file.name);
    if (!resources.get(resource ?? '')?.push(entry)) resources.set(resource ?? '', [entry]);
    this.changes++;
  }
}

/** A document that is no resource, in a file that has some, is named by its index there. */
function labelOf({ identity, path }: Part): string {
  return identity || path.length === 0 ? '' : `[${path.at(-1)}]`;
}

function lineOf({ file, path }: Part, inner: readonly string[]): number | undefined {
  return placeIn(file.subject, [...path, ...inner])?.line;
}

function contentOf(change: Change): Pick<ReviewEntry, 'remark' | 'lines'> {
  switch (change.kind) {
    case 'add':
      return { remark: 'added', lines: valueLines('+', change.value) };
    case 'remove':
      return { remark: 'removed', lines: valueLines('-', change.old) };
    case 'replace':
      return { remark: '', lines: replacementLines(change.old, change.value) };
    case 'move':
      return { remark: `moved from ${change.path.before} to ${change.path.after}`, lines: [] };
  }
}
