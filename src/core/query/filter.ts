import type { Warn } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { matchesExpected } from '../patch/tags.ts';
import { contentOf } from '../value/annotations.ts';
import { compareNumbers } from '../value/number.ts';
import { compareCodePoints } from '../value/order.ts';
import { Deferred, isArray, isNumber, isObject, type LazyValue, open } from '../value/value.ts';
import { childGetter } from './children.ts';
import { compileIRegexp } from './i-regexp.ts';
import { type Selection, startAt } from './match.ts';
import {
  type Call,
  type FilterTest,
  type Operand,
  type Operator,
  type Query,
  type Segment,
  singleKey,
} from './syntax.ts';

/** Undefined is what RFC 9535 calls Nothing. */
type Result = LazyValue | undefined;
type Evaluate<T> = (current: LazyValue) => T;

/** What the filters of one path share. */
export interface FilterContext {
  /** The value of `$`. */
  root(): LazyValue;
  compileSegments(segments: readonly Segment[]): Selection;
  readonly warn: Warn;
}

const COMPARISONS: Readonly<Record<Operator, (a: Result, b: Result) => boolean>> = {
  '==': isSame,
  '!=': (a, b) => !isSame(a, b),
  '<': isLess,
  '>': (a, b) => isLess(b, a),
  '<=': (a, b) => isLess(a, b) || isSame(a, b),
  '>=': (a, b) => isLess(b, a) || isSame(a, b),
};

function isSame(a: Result, b: Result): boolean {
  if (a === b || a === undefined || b === undefined) return a === b;
  // A literal cannot have a tag, so 'x' finds `!Ref x`.
  return matchesExpected(a, b) || (b instanceof Deferred && matchesExpected(b, a));
}

function isLess(left: Result, right: Result): boolean {
  const a = contentOf(left ?? null);
  const b = contentOf(right ?? null);
  if (typeof a === 'number' && typeof b === 'number') return a < b;
  if (typeof a === 'string' && typeof b === 'string') return compareCodePoints(a, b) < 0;
  return isNumber(a) && isNumber(b) && compareNumbers(a, b) < 0;
}

function lengthOf(result: Result): Result {
  const value = result === undefined ? null : open(result);
  if (typeof value === 'string') return value.length - (value.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  if (isArray(value)) return value.length;
  return isObject(value) ? value.size : undefined;
}

/** Turns the expression of a filter into a function of the value that it tests. */
export class FilterCompiler {
  constructor(private readonly context: FilterContext) {}

  test(test: FilterTest): Evaluate<boolean> {
    switch (test.kind) {
      case 'and':
      case 'or': {
        const tests = test.tests.map((part) => this.test(part));
        if (test.kind === 'or') return (current) => tests.some((part) => part(current));
        return (current) => tests.every((part) => part(current));
      }
      case 'not': {
        const inner = this.test(test.test);
        return (current) => !inner(current);
      }
      case 'compare': {
        const [left, right, compare] = [this.value(test.left), this.value(test.right), COMPARISONS[test.operator]];
        return (current) => compare(left(current), right(current));
      }
      case 'query':
        return this.ofMatches(test, 1, (values) => values.length > 0);
      case 'call':
        return this.patternTest(test);
    }
  }

  private value(operand: Operand): Evaluate<Result> {
    if (operand.kind === 'literal') return () => operand.value;
    if (operand.kind === 'query') return this.singular(operand);
    const [argument] = operand.operands;
    if (operand.name === 'length' || argument.kind !== 'query') {
      const inner = this.value(argument);
      return (current) => lengthOf(inner(current));
    }
    if (operand.name === 'count') return this.ofMatches(argument, Infinity, (values) => values.length);
    return this.ofMatches(argument, 2, (values) => (values.length === 1 ? values[0] : undefined));
  }

  private singular(query: Query): Evaluate<Result> {
    const getters = query.segments.map((segment) => childGetter(singleKey(segment) ?? ''));
    return this.from(query, (start) => {
      let value: Result = start;
      for (let depth = 0; depth < getters.length && value !== undefined; depth++) value = getters[depth](value);
      return value;
    });
  }

  /** A function of the first `most` values that a query selects. */
  private ofMatches<T>(query: Query, most: number, summarize: (values: readonly LazyValue[]) => T): Evaluate<T> {
    const search = this.context.compileSegments(query.segments);
    return this.from(query, (start) => {
      const values: LazyValue[] = [];
      search(startAt(start), ({ value }) => values.push(value) >= most);
      return summarize(values);
    });
  }

  /** A query from `$` has one result for the whole document, so it is worked out once. */
  private from<T>({ absolute }: Query, evaluate: Evaluate<T>): Evaluate<T> {
    if (!absolute) return evaluate;
    let known: { root: LazyValue; result: T } | undefined;
    return () => {
      const root = this.context.root();
      if (known === undefined || known.root !== root) known = { root, result: evaluate(root) };
      return known.result;
    };
  }

  private patternTest({ name, operands }: Call): Evaluate<boolean> {
    const [textOf, patternOf] = operands.map((operand) => this.value(operand));
    let latest: { pattern: string; regex?: RegExp } | undefined;
    let hasWarned = false;
    return (current) => {
      const [text, pattern] = [contentOf(textOf(current) ?? null), contentOf(patternOf(current) ?? null)];
      if (typeof text !== 'string' || typeof pattern !== 'string') return false;
      if (latest?.pattern !== pattern) latest = { pattern, regex: compileIRegexp(pattern, name === 'match') };
      if (latest.regex) return latest.regex.test(text);
      if (!hasWarned) {
        this.context.warn({
          message: `${quote(pattern)} is not a pattern of RFC 9485, so ${name}() is false for every value`,
          hint: 'it has no \\d, \\w, \\s, flags or lookaround; write a class such as [0-9]',
        });
      }
      hasWarned = true;
      return false;
    };
  }
}
