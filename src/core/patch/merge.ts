import { isObject, type LazyValue, open, typeName, type Value } from '../value/value.ts';

/** Applies an RFC 7396 merge patch to a copy of `base`. Members keep their place, and new ones go last. */
export function applyMergePatch(base: Value, patch: Value): Value;
export function applyMergePatch(base: LazyValue, patch: LazyValue): LazyValue;
export function applyMergePatch(base: LazyValue, patch: LazyValue): LazyValue {
  const [target, changes] = [base, patch].map((value) => (typeName(value) === 'object' ? open(value) : undefined));
  if (!isObject(changes)) return patch;
  const merged = new Map(isObject(target) ? target : []);
  for (const [key, change] of changes) {
    if (change === null) merged.delete(key);
    else merged.set(key, applyMergePatch(merged.get(key) ?? null, change));
  }
  return merged;
}
