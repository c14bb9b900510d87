// How edits treat YAML tags.

import type { Warn } from '../diagnostics/error.ts';
import { count } from '../diagnostics/words.ts';
import { contentOf, overwrite, tagOf } from '../value/annotations.ts';
import { equal } from '../value/equal.ts';
import { describePointer, type Path } from '../value/pointer.ts';
import { Deferred, isArray, isObject, isScalar, type LazyValue, open } from '../value/value.ts';
import { placeIn, type Subject } from './subject.ts';

/** Sets values over others, and remembers where a new string took over the tag of an old one. */
export class KeptTags {
  private first?: { readonly path: Path; readonly tag: string };
  private total = 0;

  overwrite(old: LazyValue | undefined, value: LazyValue, path: readonly (string | number)[]): LazyValue {
    const { value: written, keptTag: tag } = overwrite(old, value);
    if (tag === undefined) return written;
    this.first ??= { path: path.map(String), tag };
    this.total++;
    return written;
  }

  /** One note for all of them. */
  report(subject: Subject, warn: Warn): void {
    if (!this.first) return;
    const { path, tag } = this.first;
    const others = this.total > 1 ? `, as in ${count(this.total - 1, 'more place')}` : '';
    warn({
      level: 'note',
      message: `the new string at ${describePointer(path)} keeps the tag ${tag}${others}`,
      place: placeIn(subject, path, 'value'),
      hint: "to drop a tag, give the value in YAML as !!str, as in set --yaml '!!str text'",
    });
  }
}

/** Equality, except that a part of `expected` with no tag stands for that part with any tag. JSON cannot write one. */
export function matchesExpected(found: LazyValue, expected: LazyValue): boolean {
  if (tagOf(expected) !== undefined && tagOf(expected) !== tagOf(found)) return false;
  const [a, b] = [contentOf(found), contentOf(expected)];
  if (isScalar(a) || isScalar(b) || (a instanceof Deferred && !a.mayHoldAnnotations)) return equal(a, b);
  const [left, right] = [open(a), open(b)];
  if (isArray(left)) {
    return isArray(right) && left.length === right.length && left.every((item, at) => matchesExpected(item, right[at]));
  }
  if (!isObject(left) || !isObject(right) || left.size !== right.size) return false;
  return [...left].every(([key, member]) => right.has(key) && matchesExpected(member, right.get(key) ?? null));
}
