import { withMembers } from '../value/annotations.ts';
import { equal } from '../value/equal.ts';
import { isArray, isObject, isScalar, type LazyValue, open, type Value } from '../value/value.ts';

/** A completed value with the tags and spellings of the document that it was made from, wherever that is unchanged. */
export function reannotate(original: LazyValue | undefined, completed: Value): LazyValue {
  if (original === undefined) return completed;
  const opened = open(original);
  if (isScalar(completed)) return isScalar(opened) && equal(opened, completed) ? original : completed;
  if (isArray(completed)) {
    return isArray(opened)
      ? withMembers(
          original,
          completed.map((item, index) => reannotate(opened[index], item)),
        )
      : completed;
  }
  if (!isObject(opened)) return completed;
  return withMembers(
    original,
    new Map(Array.from(completed, ([key, member]) => [key, reannotate(opened.get(key), member)])),
  );
}
