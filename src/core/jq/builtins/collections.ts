// Functions of arrays and objects.

import { contentOf } from '../../value/annotations.ts';
import {
  isArray,
  isNumber,
  isObject,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  type OpenValue,
  typeName,
} from '../../value/value.ts';
import { allPaths, modification } from '../compile/assign.ts';
import {
  binary,
  blamed,
  type Code,
  collect,
  direct,
  type Emit,
  forEachOutput,
  generator,
  pipe,
  SELF,
  single,
  unary,
} from '../compile/code.ts';
import { iteration } from '../compile/paths.ts';
import { perItem } from '../compile/revisions.ts';
import { after, each, pull, type Step, stoppable } from '../compile/steps.ts';
import { describe, fail, refuse, refuseBoth } from '../errors.ts';
import { toText } from '../text/printer.ts';
import { codePointLength, sortStrings } from '../text/strings.ts';
import { childrenOf, index, isTruthy, keysOf, memberOf, positionsOf, sizeOf } from '../values/access.ts';
import { compare, isEqual } from '../values/compare.ts';
import { MAX_NESTING, type Recursion, unwind } from '../values/deep.ts';
import { doubleOf, negateNumber } from '../values/numbers.ts';
import { OPERATORS } from '../values/operators.ts';
import { read } from '../values/read.ts';
import { annotatedLike, replacing } from '../values/update.ts';
import { applying, type Call, type Forms, type Functions, forEachChild } from './builtin.ts';
import { folding } from './control.ts';
import { stringIndices } from './strings.ts';

export function lengthOf(lazy: LazyValue): LazyValue {
  const value = contentOf(lazy);
  if (typeof value === 'string') return codePointLength(value);
  if (!isScalar(value)) return sizeOf(value);
  if (isNumber(value)) return doubleOf(value) < 0 || Object.is(doubleOf(value), -0) ? negateNumber(value) : value;
  return value === null ? 0 : refuse(value, 'has no length');
}

/** The items from 0 up to the length, as `.[range(length)]` gives them for any value. */
function itemsOf(value: OpenValue): LazyArray {
  if (isArray(value)) return value;
  const length = lengthOf(value);
  return compare(length, 0) > 0 ? [index(value, 0)] : [];
}

function has(container: LazyValue, lazyKey: LazyValue): boolean {
  const [type, key] = [typeName(container), contentOf(lazyKey)];
  if (type === 'object' && typeof key === 'string') return memberOf(container, key) !== undefined;
  if (type === 'array' && isNumber(key)) return doubleOf(key) > -1 && doubleOf(key) < sizeOf(container);
  return type === 'null' ? false : fail(`Cannot check whether ${type} has a ${typeName(key)} key`);
}

function keys(value: OpenValue): (string | number)[] {
  return keysOf(value) ?? refuse(value, 'has no keys');
}

function toEntries(value: OpenValue): LazyValue[] {
  return keys(value).map((key) => new Map<string, LazyValue>().set('key', key).set('value', index(value, key)));
}

const KEY_NAMES = ['key', 'Key', 'name', 'Name'];

function fromEntries(entries: LazyValue): LazyObject {
  const object = new Map<string, LazyValue>();
  for (const entry of childrenOf(entries)) {
    let key: LazyValue = null;
    for (let at = 0; at < KEY_NAMES.length && !isTruthy(key); at++) key = contentOf(index(entry, KEY_NAMES[at]));
    if (typeof key !== 'string') fail(`Cannot use ${describe(key)} as object key`);
    object.set(key, index(entry, has(entry, 'value') ? 'value' : 'Value'));
  }
  return object;
}

function contains(whole: OpenValue, part: OpenValue): boolean {
  if (typeName(whole) !== typeName(part) || (typeof whole === 'boolean' && whole !== part)) {
    refuseBoth(whole, part, 'cannot have their containment checked');
  }
  return containsScalar(whole, part) ?? unwind(containsDeeply(whole, part, 0));
}

/** Returns undefined for containers of one type. */
function containsScalar(whole: OpenValue, part: OpenValue): boolean | undefined {
  if (typeof whole === 'string' && typeof part === 'string') return whole.includes(part);
  return isScalar(whole) || typeName(whole) !== typeName(part) ? isEqual(whole, part) : undefined;
}

function* containsDeeply(whole: OpenValue, part: OpenValue, depth: number): Recursion<boolean> {
  if (depth > MAX_NESTING) fail('Containment check too deep');
  for (const [key, lazy] of (part as LazyArray | LazyObject).entries()) {
    const wanted = read(lazy);
    const candidates = isObject(whole) ? [whole.get(key as string)] : (whole as LazyArray);
    let isFound = false;
    for (let at = 0; at < candidates.length && !isFound; at++) {
      const candidate = candidates[at];
      if (candidate === undefined) break;
      isFound = containsScalar(read(candidate), wanted) ?? (yield containsDeeply(read(candidate), wanted, depth + 1));
    }
    if (!isFound) return false;
  }
  return true;
}

function flatten(value: OpenValue, levels: OpenValue): LazyValue[] {
  if (compare(levels, 0) < 0) fail('flatten depth must not be negative');
  const flat: LazyValue[] = [];
  const open = [childrenOf(value).values()];
  const depth = (): number => (isNumber(levels) ? doubleOf(levels) : (OPERATORS['-'](levels, 1) as number));
  while (open.length > 0) {
    const next = open[open.length - 1].next();
    if (next.done) open.pop();
    else if (typeName(next.value) === 'array' && open.length - 1 !== depth())
      open.push(childrenOf(next.value).values());
    else flat.push(next.value);
  }
  return flat;
}

function indices(value: OpenValue, wanted: OpenValue): LazyValue {
  if (isArray(value)) return positionsOf(value, isArray(wanted) ? wanted : [wanted]);
  return typeof value === 'string' && typeof wanted === 'string' ? stringIndices(value, wanted) : index(value, wanted);
}

function transpose(value: OpenValue): LazyValue {
  const rows = childrenOf(value);
  const width = rows.map(lengthOf).reduce((most, length) => (compare(length, most) > 0 ? length : most), 0);
  const columns: LazyValue[] = [];
  for (let at = 0; compare(at, width) < 0; at++) columns.push(rows.map((row) => index(row, at)));
  return columns;
}

export const COLLECTION_FUNCTIONS: Functions = {
  'keys/0': (value) => (isObject(value) ? sortStrings([...value.keys()]) : keys(value)),
  'keys_unsorted/0': keys,
  'to_entries/0': toEntries,
  'from_entries/0': fromEntries,
  'contains/1': contains,
  'inside/1': (part, whole) => contains(whole, part),
  'flatten/0': (value) => flatten(value, Infinity),
  'flatten/1': flatten,
  'reverse/0': (value) => {
    if (isArray(value)) return value.toReversed();
    const length = lengthOf(value);
    return compare(length, 0) > 0 ? [index(value, OPERATORS['-'](length, 1))] : [];
  },
  'indices/1': indices,
  'index/1': (value, wanted) => index(indices(value, wanted), 0),
  'rindex/1': (value, wanted) =>
    index(
      index(
        indices(value, wanted),
        new Map([
          ['start', -1],
          ['end', null],
        ]),
      ),
      0,
    ),
  'transpose/0': transpose,
};

/** Each way to pick one child of each list. The last list changes fastest. */
function combinations(lists: LazyArray, tick: () => void, emit: Emit): Step {
  const choices: LazyArray[] = [];
  for (const list of lists) if (choices[choices.push(childrenOf(list)) - 1].length === 0) return undefined;
  let picks: number[] | undefined;
  return pull(() => {
    tick();
    if (picks) {
      let at = picks.length - 1;
      for (; at >= 0 && ++picks[at] === choices[at].length; at--) picks[at] = 0;
      if (at < 0) return undefined;
    }
    picks ??= choices.map(() => 0);
    return picks.map((pick, at) => choices[at][pick]);
  }, emit);
}

/** Applies `change` to all that a value holds, children first. A container in which nothing changes stays the same object. */
function walk({ runtime }: Call, change: Code): Code {
  const { scheduler, noteKeptTag } = runtime;
  const run: Code['run'] = (root, env, emitRoot) => {
    const visit = (value: LazyValue, emit: Emit): Step => {
      const container = read(value);
      if (isScalar(container)) return change.run(value, env, emit);
      const children = childrenOf(container);
      const names = isObject(container) ? [...container.keys()] : undefined;
      const results: LazyValue[] = [];
      const keptNames: string[] = [];
      const visitChild = (child: LazyValue, at: number): Step => {
        const keep = (result: LazyValue): undefined => {
          results.push(result === child ? child : replacing(child, result, noteKeptTag));
          if (names) keptNames.push(names[at]);
        };
        if (!names || change.one) return scheduler.call(() => visit(child, keep), child);
        return stoppable((stop) => scheduler.call(() => visit(child, (result) => keep(result) ?? stop), child));
      };
      return after(each(children, visitChild), () => {
        const isSame = results.length === children.length && results.every((result, at) => result === children[at]);
        const changed = names ? () => new Map(keptNames.map((name, at) => [name, results[at]])) : () => results;
        return change.run(isSame ? value : annotatedLike(value, changed()), env, emit);
      });
    };
    return visit(root, emitRoot);
  };
  return change.one ? single(runtime, [change], run) : generator([change], run);
}

function indexBy(call: Call, rows: Code, key: Code): Code {
  return single(call.runtime, [rows, key], (input, env, emit) => {
    const object = new Map<string, LazyValue>();
    const step = rows.run(input, env, (row) => key.run(row, env, (name) => void object.set(toText(name), row)));
    return after(step, () => emit(object));
  });
}

/** For each row, the row and the members of the index (the first argument) that its keys name. */
function joining(call: Call, rows: Code, key: Code, finish: (pairs: Code) => Code): Code {
  const table = call.value(0);
  const run = forEachOutput(table, (found, input, env, emit) => {
    const matches = collect(
      call.runtime,
      pipe(
        key,
        unary(call.at, (name) => index(found, name)),
      ),
    );
    const pair = binary(SELF, matches, call.at, (row, others) => [row, ...(others as LazyArray)]);
    return finish(pipe(rows, pair)).run(input, env, emit);
  });
  return generator([table, rows, key, finish(SELF)], run);
}

function sum(call: Call, code: Code): Code {
  return blamed(folding(call.runtime, code, null, call.runtime.operators['+']), call.at);
}

export const COLLECTION_FORMS: Forms = {
  'type/0': () => direct(typeName),
  'length/0': (call) => applying(call, 0, lengthOf),
  'has/1': (call) => applying(call, 1, has),
  'in/1': (call) => applying(call, 1, (key, container) => has(container, key)),
  'map/1': (call) => collect(call.runtime, forEachChild(call, perItem(call.value(0)))),
  'map_values/1': (call) => {
    const { runtime, at } = call;
    return modification(runtime, allPaths(runtime, iteration({ isPath: true, at }), at), call.value(0), at);
  },
  'with_entries/1': (call) => {
    const { runtime, at } = call;
    const entries = pipe(
      unary(at, (input) => toEntries(read(input))),
      collect(runtime, forEachChild(call, call.value(0))),
    );
    return binary(SELF, entries, at, (input, changed) =>
      typeName(input) === 'object' ? annotatedLike(input, fromEntries(changed)) : fromEntries(changed),
    );
  },
  'add/0': (call) => sum(call, forEachChild(call)),
  'add/1': (call) => sum(call, call.value(0)),
  'walk/1': (call) => walk(call, call.value(0)),
  'combinations/0': ({ runtime, at }) =>
    blamed(
      generator([], (input, _env, emit) => combinations(itemsOf(read(input)), runtime.tick, emit)),
      at,
    ),
  'combinations/1': (call) => {
    const counts = collect(call.runtime, call.value(0));
    const run = forEachOutput(counts, (found, input, _env, emit) => {
      const lists = (found as LazyArray).map(read).flatMap((count) => {
        if (!isNumber(count)) fail('Range bounds must be numeric');
        return Array.from({ length: Math.ceil(doubleOf(count)) }, () => input);
      });
      return combinations(lists, call.runtime.tick, emit);
    });
    return blamed(generator([counts], run), call.at);
  },
  'INDEX/1': (call) => indexBy(call, forEachChild(call), call.value(0)),
  'INDEX/2': (call) => indexBy(call, call.value(0), call.value(1)),
  'JOIN/2': (call) => joining(call, forEachChild(call), call.value(1), (pairs) => collect(call.runtime, pairs)),
  'JOIN/3': (call) => joining(call, call.value(1), call.value(2), (pairs) => pairs),
  'JOIN/4': (call) => {
    const result = call.value(3);
    return joining(call, call.value(1), call.value(2), (pairs) => pipe(pairs, result));
  },
};
