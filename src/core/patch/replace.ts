import { type Progress, stepCounter } from '../diagnostics/reporter.ts';
import { equal } from '../value/equal.ts';
import { escapeSegment } from '../value/pointer.ts';
import { isArray, isObject, type LazyValue, open, type Value } from '../value/value.ts';

export interface Replacement {
  readonly search: Value;
  readonly replacement: Value;
  /** Tested against the pointer of each value that equals `search`. */
  readonly pathFilter?: RegExp;
}

/** `root` with every value equal to `search` replaced. It shares the containers in which nothing changed. */
export function replaceValues(
  root: LazyValue,
  { search, replacement, pathFilter }: Replacement,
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
    if (equal(value, search) && (pathFilter?.test(pointer()) ?? true)) return replacement;
    if (isArray(value)) {
      const items = value.map((item, index) => visitChild(index, item));
      return items.every((item, index) => item === value[index]) ? lazy : items;
    }
    if (!isObject(value)) return value;
    let changed: Map<string, LazyValue> | undefined;
    for (const [key, member] of value) {
      const result = visitChild(key, member);
      if (result !== member) changed = (changed ?? new Map(value)).set(key, result);
    }
    return changed ?? lazy;
  };

  return visit(root);
}
