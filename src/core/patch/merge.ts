import { type LazyValue, openObject, type Value } from '../value/value.ts';

/** Applies an RFC 7396 merge patch to a copy of `base`. Members keep their place, and new ones go last. */
export function applyMergePatch(base: Value, patch: Value): Value;
export function applyMergePatch(base: LazyValue, patch: LazyValue): LazyValue;
export function applyMergePatch(base: LazyValue, patch: LazyValue): LazyValue {
  const changes = openObject(patch);
  if (!changes) return patch;
  const merged = new Map(openObject(base));
  for (const [key, change] of changes) {
    if (change === null) merged.delete(key);
    else merged.set(key, applyMergePatch(merged.get(key) ?? null, change));
  }
  return merged;
}
