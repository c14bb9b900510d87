import { type Progress, stepCounter } from '../diagnostics/reporter.ts';
import { withMembers } from '../value/annotations.ts';
import { escapeSegment } from '../value/pointer.ts';
import { isArray, isObject, type LazyValue, open } from '../value/value.ts';
import { type KeptTags, matchesExpected } from './tags.ts';

export interface Replacement {
  readonly search: LazyValue;
  readonly replacement: LazyValue;
  /** Tested against the pointer of each value that equals `search`. */
  readonly pathFilter?: RegExp;
}

/** `root` with every value equal to `search` replaced. It shares the containers in which nothing changed. */
export function replaceValues(
  root: LazyValue,
  { search, replacement, pathFilter }: Replacement,
  keptTags: KeptTags,
  progress?: Progress,
): LazyValue {
  const step = stepCounter(progress);
  const path: (string | number)[] = [];
  const pointer = (): string => path.map((segment) => `/${escapeSegment(String(segment))}`).join('');

  const visitChild = (segment: string | number, child: LazyValue): LazyValue => {
    path.push(segment);
    const result = visit(child);
    path.pop();
    return result;
  };

  const visit = (lazy: LazyValue): LazyValue => {
    step();
    const value = open(lazy);
    if (matchesExpected(lazy, search) && (pathFilter?.test(pointer()) ?? true))
      return keptTags.overwrite(lazy, replacement, path);
    if (isArray(value)) {
      const items = value.map((item, index) => visitChild(index, item));
      return items.every((item, index) => item === value[index]) ? lazy : withMembers(lazy, items);
    }
    if (!isObject(value)) return lazy;
    let changed: Map<string, LazyValue> | undefined;
    for (const [key, member] of value) {
      const result = visitChild(key, member);
      if (result !== member) changed = (changed ?? new Map(value)).set(key, result);
    }
    return changed ? withMembers(lazy, changed) : lazy;
  };

  return visit(root);
}
