import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { toPlain } from '../core/value/plain.ts';
import { formatPointer } from '../core/value/pointer.ts';
import { ExactNumber, MAX_DEPTH, type ObjectValue, TOO_DEEP, type Value } from '../core/value/value.ts';

/**
 * Converts the arguments of one call to exact values, and its results to the kind that it was given: exact if any
 * argument held a `Map` or an `ExactNumber`, else ordinary JavaScript.
 */
export class ValueConverter {
  isExact = false;

  /** A copy of an argument, read as `JSON.stringify` would read it, except that a `bigint` keeps its digits. */
  take(argument: unknown): Value {
    return this.convert(argument, []);
  }

  give(result: Value): unknown {
    return this.isExact ? result : toPlain(result);
  }

  private convert(value: unknown, path: string[]): Value {
    if (value === null || typeof value === 'boolean' || typeof value === 'string' || typeof value === 'number') {
      return value;
    }
    if (typeof value === 'bigint') return new ExactNumber(String(value));
    if (typeof value !== 'object') throw notJson(value === undefined ? 'undefined' : `a ${typeof value}`, path);
    if (path.length >= MAX_DEPTH) {
      throw new JsonKnifeError(`${TOO_DEEP}, or the value contains itself`, { code: 'limit' });
    }
    if (value instanceof ExactNumber) {
      this.isExact = true;
      return value;
    }
    if (Array.isArray(value)) return Array.from(value, (item, index) => this.member(item, String(index), path));
    if (value instanceof Map) {
      this.isExact = true;
      return this.members(value, path);
    }
    if ('toJSON' in value && typeof value.toJSON === 'function') return this.convert(value.toJSON(), path);
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (kind !== 'Object') throw notJson(`a ${kind}`, path);
    return this.members(Object.entries(value), path);
  }

  private members(entries: Iterable<[unknown, unknown]>, path: string[]): ObjectValue {
    const members: ObjectValue = new Map();
    for (const [key, member] of entries) {
      if (member !== undefined) members.set(String(key), this.member(member, String(key), path));
    }
    return members;
  }

  private member(value: unknown, key: string, path: string[]): Value {
    path.push(key);
    const converted = this.convert(value, path);
    path.pop();
    return converted;
  }
}

function notJson(what: string, path: readonly string[]): JsonKnifeError {
  return new JsonKnifeError(`${what} is not a JSON value`, { code: 'invalid-input', pointer: formatPointer(path) });
}
