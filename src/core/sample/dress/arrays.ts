import type { SchemaNode } from '../../schema/node.ts';
import { schemaForIndex } from '../../schema/walk.ts';
import { equal } from '../../value/equal.ts';
import { isScalar, type Value } from '../../value/value.ts';
import { isLean, repeatsOf, type Spot, spotInside, type Wardrobe } from './spot.ts';

/** Each touch tests the whole array, so in a very long one only the first items are dressed. */
const MAX_ITEM_TESTS = 100_000;
/** After an item of more values than this, a second one would only add bulk. */
const SMALL_ITEM = 8;
const TRIES = 3;

/** The bare array with plausible items, and with a few more where there is room. */
export function dressArray(wardrobe: Wardrobe, spot: Spot, bare: Value[]): Value[] {
  const parts = wardrobe.applied(spot.schemas, bare);
  const isFull = !isLean(wardrobe, spot) && !wardrobe.style.defaultsOnly && repeatsOf(spot) === 0;
  const tuple = Math.max(0, ...parts.map(({ prefixItems }) => prefixItems?.length ?? 0));
  const length = Math.max(bare.length, isFull ? tuple || wardrobe.random.between(1, 3) : 0);
  let array = bare;
  for (let index = 0; index < Math.min(length, MAX_ITEM_TESTS / length, array.length + 1); index++) {
    const roomLeft = spot.room + 1 - wardrobe.weightOf(array);
    const isSurplus = index >= Math.max(bare.length, tuple, 1);
    if (isSurplus && (roomLeft < wardrobe.weightOf(array[0]) || wardrobe.weightOf(array[0]) > SMALL_ITEM)) break;
    const room = Math.max(roomLeft - 1, 0) / Math.max(Math.max(bare.length, tuple) - index, 1);
    array = withItem(
      wardrobe,
      spot,
      array,
      index,
      spotInside(wardrobe, spot, schemasAt(wardrobe, parts, array, index), room),
    );
  }
  return array;
}

/** An item that is there to satisfy `contains` keeps doing so. */
function schemasAt(wardrobe: Wardrobe, parts: readonly SchemaNode[], array: Value[], index: number): SchemaNode[] {
  const stated = parts.flatMap((part) => schemaForIndex(part, index) ?? []);
  const contained = parts
    .flatMap((part) => part.contains ?? [])
    .filter((schema) => index < array.length && wardrobe.holds(wardrobe.logic.schema(schema), array[index]));
  const schemas = [...stated, ...contained];
  return schemas.length > 0 ? schemas : parts.flatMap((part) => part.unevaluatedItems ?? []);
}

/** A repeated item looks like a mistake, so it is used only where the array needs an item and there is no other. */
function withItem(wardrobe: Wardrobe, { goal }: Spot, array: Value[], index: number, spot: Spot): Value[] {
  let repeating = array;
  for (let tries = 0; tries < TRIES; tries++) {
    const item = wardrobe.valueFor(spot);
    if (item === undefined) break;
    const changed = array.toSpliced(index, 1, item);
    if (wardrobe.holds(goal, changed)) {
      if (!array.slice(0, index).some((earlier) => equal(earlier, item))) return changed;
      if (index < array.length) repeating = changed;
    }
    if (!isScalar(item)) break;
  }
  return repeating;
}
