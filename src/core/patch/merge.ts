import { annotate, annotationsOf, isUntaggedNull, tagOf, withMergedMembers } from '../value/annotations.ts';
import { isArray, type LazyArray, type LazyValue, open, openObject, type Value } from '../value/value.ts';
import { KeptTags } from './tags.ts';

export interface MergePatchOptions {
  readonly keptTags?: KeptTags;
  /**
   * Combines an array with the one that is laid over it, where RFC 7396 would replace it. It gives undefined to leave
   * that so, and may call `mergeItem` for the item at an index.
   */
  readonly mergeArrays?: (
    base: LazyArray,
    patch: LazyArray,
    mergeItem: (index: number, patch: LazyValue) => LazyValue,
  ) => LazyArray | undefined;
}

/** Applies an RFC 7396 merge patch to a copy of `base`. Members keep their place, and new ones go last. */
export function applyMergePatch(base: Value, patch: Value): Value;
export function applyMergePatch(base: LazyValue, patch: LazyValue, options?: MergePatchOptions): LazyValue;
export function applyMergePatch(root: LazyValue, rootPatch: LazyValue, options: MergePatchOptions = {}): LazyValue {
  const { keptTags = new KeptTags(), mergeArrays } = options;

  const merge = (base: LazyValue, patch: LazyValue, path: readonly (string | number)[]): LazyValue => {
    const changes = openObject(patch);
    if (!changes) return combinedArrays(base, patch, path) ?? keptTags.overwrite(base, patch, path);
    const merged = new Map(openObject(base));
    for (const [key, change] of changes) {
      if (isUntaggedNull(change)) merged.delete(key);
      else merged.set(key, merge(merged.get(key) ?? null, change, [...path, key]));
    }
    return withMergedMembers(base, patch, merged);
  };

  const combinedArrays = (
    base: LazyValue,
    patch: LazyValue,
    path: readonly (string | number)[],
  ): LazyValue | undefined => {
    // The items of a tagged array, such as !Join, are the arguments of a function.
    if (!mergeArrays || tagOf(base) !== undefined || tagOf(patch) !== undefined) return undefined;
    const [under, over] = [open(base), open(patch)];
    if (!isArray(under) || !isArray(over)) return undefined;
    const items = mergeArrays(under, over, (index, item) => merge(under[index], item, [...path, index]));
    return items && annotate(items, annotationsOf(base));
  };

  return merge(root, rootPatch, []);
}
