import { equal } from '../value/equal.ts';
import { withinTolerance } from '../value/number.ts';
import type { Path } from '../value/pointer.ts';
import {
  Deferred,
  isArray,
  isNumber,
  isObject,
  isScalar,
  type LazyValue,
  type NumberValue,
  open,
} from '../value/value.ts';

/** The differences that do not count at one place in a document: ignored pointers below it, and close numbers. */
export class Tolerance {
  /** Whether this place itself is ignored. */
  readonly ignored: boolean;
  private readonly patterns: readonly Path[];

  /** In a pattern, `*` is one segment and `**` any number of them. */
  constructor(
    patterns: readonly Path[] = [],
    private readonly margin?: NumberValue,
  ) {
    this.patterns = patterns.flatMap(withEmptyMatches);
    this.ignored = this.patterns.some((pattern) => pattern.length === 0);
  }

  get ignoresAnything(): boolean {
    return this.patterns.length > 0;
  }

  at(segment: string | number): Tolerance {
    if (!this.ignoresAnything || this.ignored) return this;
    const name = String(segment);
    const remaining = new Map<string, Path>();
    for (const pattern of this.patterns) {
      const [first] = pattern;
      if (first !== '**' && first !== '*' && first !== name) continue;
      const rest = first === '**' ? pattern : pattern.slice(1);
      remaining.set(JSON.stringify(rest), rest);
    }
    return new Tolerance([...remaining.values()], this.margin);
  }

  /** Whether two values at this place have no difference that counts. Arrays are compared by index. */
  same(a: LazyValue, b: LazyValue): boolean {
    if (this.ignored) return true;
    const { margin } = this;
    if (margin === undefined && !this.ignoresAnything) return equal(a, b);
    if (margin !== undefined && isNumber(a) && isNumber(b)) return withinTolerance(a, b, margin);
    if (isScalar(a) || isScalar(b)) return equal(a, b);
    if (a instanceof Deferred && b instanceof Deferred && a.quickEquals(b)) return true;
    const [left, right] = [open(a), open(b)];
    if (isObject(left) && isObject(right)) {
      for (const [key, member] of left) if (!this.sameMember(key, member, right.get(key))) return false;
      return [...right.keys()].every((key) => left.has(key) || this.at(key).ignored);
    }
    if (!isArray(left) || !isArray(right)) return false;
    return (left.length > right.length ? left : right).every((_, index) =>
      this.sameMember(index, left[index], right[index]),
    );
  }

  /** A value without its ignored parts. */
  prune(lazy: LazyValue): LazyValue {
    if (this.ignored) return null;
    if (!this.ignoresAnything) return lazy;
    const value = open(lazy);
    if (isArray(value)) return value.map((item, index) => this.at(index).prune(item));
    if (!isObject(value)) return value;
    const pruned = new Map<string, LazyValue>();
    for (const [key, member] of value) {
      const inner = this.at(key);
      if (!inner.ignored) pruned.set(key, inner.prune(member));
    }
    return pruned;
  }

  private sameMember(segment: string | number, a: LazyValue | undefined, b: LazyValue | undefined): boolean {
    const inner = this.at(segment);
    return a === undefined || b === undefined ? inner.ignored : inner.same(a, b);
  }
}

/** A pattern, and what remains of it when each leading `**` matches nothing. */
function withEmptyMatches(pattern: Path): Path[] {
  return pattern[0] === '**' ? [pattern, ...withEmptyMatches(pattern.slice(1))] : [pattern];
}
