import { JsonKnifeError } from '../diagnostics/error.ts';
import { placeIn, type Subject } from '../patch/subject.ts';
import { annotate, annotationsOf, isUntaggedNull, replacementFor, tagOf } from '../value/annotations.ts';
import { formatPointer, type Path } from '../value/pointer.ts';
import { type LazyValue, openObject, typeName } from '../value/value.ts';
import type { Tolerance } from './tolerance.ts';

/** The RFC 7396 patch from `before` to `after`, or undefined if they are the same. `origin` is for messages. */
export function mergePatch(
  before: LazyValue,
  after: LazyValue,
  tolerance: Tolerance,
  origin: Subject,
): LazyValue | undefined {
  /** In a merge patch a null member means "remove", so no patch can set one. */
  const settable = (value: LazyValue, path: Path): LazyValue => {
    if (isUntaggedNull(value) && path.length > 0) {
      throw new JsonKnifeError(`${formatPointer(path)}: a merge patch cannot set a member to null`, {
        code: 'unrepresentable',
        pointer: formatPointer(path),
        place: placeIn(origin, path),
        hint: 'leave out --merge to get an RFC 6902 patch, which can',
      });
    }
    for (const [key, member] of openObject(value) ?? []) settable(member, [...path, key]);
    return value;
  };

  const patchAt = (old: LazyValue, value: LazyValue, path: Path, here: Tolerance): LazyValue | undefined => {
    if (here.ignored || here.isSameText(old, value)) return undefined;
    const [left, right] = [old, value].map(openObject);
    if (!left || !right) return here.same(old, value) ? undefined : replacementFor(old, settable(value, path));
    const patch = new Map<string, LazyValue>();
    for (const [key, member] of left) {
      const counterpart = right.get(key);
      const inner = here.at(key);
      if (inner.ignored) continue;
      const change = counterpart === undefined ? null : patchAt(member, counterpart, [...path, key], inner);
      if (change !== undefined) patch.set(key, change);
    }
    for (const [key, member] of right) {
      if (!left.has(key) && !here.at(key).ignored) patch.set(key, settable(member, [...path, key]));
    }
    // A patch without a tag leaves the tag of an object as it is.
    const tag = tagOf(old) === tagOf(value) ? undefined : (tagOf(value) ?? '!!map');
    return patch.size > 0 || tag ? annotate(patch, { tag, keys: annotationsOf(value).keys }) : undefined;
  };

  return patchAt(before, after, [], tolerance);
}

/** The merge patch that leaves a document as it is. `{}` would turn anything but an object into one. */
export function neutralMergePatch(document: LazyValue): LazyValue {
  return typeName(document) === 'object' ? new Map() : document;
}
