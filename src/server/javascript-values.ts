import { isSpelledAsInteger, numberText, toDouble } from '../core/value/number.ts';
import { isArray, isNumber, isObject, type Value } from '../core/value/value.ts';

export type Members = Record<string, unknown>;

/** Converting more digits than this to a `bigint` would hold up the server. */
const MAX_DIGITS = 10_000;

/** Like `toPlain`, except that an integer which a `number` would round is a `bigint`. */
export function toJavaScript(value: Value): unknown {
  if (isArray(value)) return value.map(toJavaScript);
  if (isObject(value)) {
    const members: Members = {};
    for (const [key, member] of value) put(members, key, toJavaScript(member));
    return members;
  }
  if (!isNumber(value)) return value;
  const isLong = !Number.isSafeInteger(toDouble(value)) && isSpelledAsInteger(value);
  return isLong && numberText(value).length <= MAX_DIGITS ? BigInt(numberText(value)) : toDouble(value);
}

/** Unlike an assignment, it takes `__proto__` for a key like any other. */
export function put(owner: unknown, key: string, value: unknown): void {
  if (key !== '__proto__') (owner as Members)[key] = value;
  else Object.defineProperty(owner, key, { value, enumerable: true, writable: true, configurable: true });
}
