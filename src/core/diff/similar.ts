import { lastToken, nextSibling } from '../formats/json/indexed.ts';
import { hashAt, Span } from '../formats/json/span.ts';
import { WORDS_PER_TOKEN } from '../formats/json/tokens.ts';
import { addItem, hashString, hashValue } from '../value/hash.ts';
import { isScalar, type LazyArray, type LazyValue, open, typeName } from '../value/value.ts';
import { FeatureOwners, NO_OWNER } from './feature-owners.ts';
import type { Pairs } from './pairs.ts';

/** An item's features: a hash of each member with its key, or of each item of an array. */
function featuresOf(item: LazyValue): number[] {
  const features: number[] = [];
  if (item instanceof Span && !item.isArray) {
    const { json } = item;
    const end = lastToken(json.tape, item.token);
    for (let key = item.token + WORDS_PER_TOKEN; key < end; key = nextSibling(json.tape, key + WORDS_PER_TOKEN)) {
      features.push(addItem(hashAt(json, key), hashAt(json, key + WORDS_PER_TOKEN)));
    }
    return features;
  }
  const value = open(item);
  if (isScalar(value)) return features;
  value.forEach((member: LazyValue, key: string | number) => {
    features.push(typeof key === 'string' ? addItem(hashString(key), hashValue(member)) : hashValue(member));
  });
  return features;
}

/** Sorts in place, so that the next call finds little to do. */
function sorted(features: number[]): number[] {
  return features.sort((a, b) => a - b);
}

/** The share of the larger item's features that both have, from 0 to 1. Both lists are sorted. */
function similarity(a: readonly number[], b: readonly number[]): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const [left, right] = [a[i], b[j]];
    if (left === right) shared++;
    if (left <= right) i++;
    if (right <= left) j++;
  }
  return shared / Math.max(a.length, b.length, 1);
}

/** Items this alike are taken for one item that was edited, wherever they stand. */
const SAME_ITEM_SIMILARITY = 0.5;
/** A gap with more possible pairs than this is paired by position. */
const MAX_WEIGHED_PAIRS = 1024;

/** Pairs the items that equality left over. */
export class SimilarItems {
  private readonly featuresBefore: (number[] | undefined)[];
  private readonly featuresAfter: (number[] | undefined)[];

  constructor(
    private readonly before: LazyArray,
    private readonly after: LazyArray,
    private readonly pairs: Pairs,
    private readonly step?: () => void,
  ) {
    this.featuresBefore = new Array(before.length);
    this.featuresAfter = new Array(after.length);
  }

  /** Pairs items that are alike and share a feature which no other leftover has, such as an id. */
  pairAnywhere(freeBefore: readonly number[], freeAfter: readonly number[]): void {
    if (freeBefore.length === 0 || freeAfter.length === 0) return;
    const owners = new FeatureOwners(freeBefore.reduce((sum, index) => sum + this.ofBefore(index).length, 0));
    for (const index of freeBefore) for (const feature of this.ofBefore(index)) owners.addBefore(feature, index);
    const candidates = freeAfter.filter((index) => {
      let hasOwner = false;
      for (const feature of this.ofAfter(index)) hasOwner = owners.addAfter(feature) || hasOwner;
      return hasOwner;
    });
    for (const index of candidates) {
      const source = this.bestOwner(index, owners);
      if (source !== undefined) this.pairs.add(source, index);
    }
  }

  /** Pairs as many of the items between two unmoved neighbours as it can, in order, the most alike together. */
  pairInGap(before: readonly number[], after: readonly number[]): void {
    const count = Math.min(before.length, after.length);
    if (before.length === after.length || before.length * after.length > MAX_WEIGHED_PAIRS) {
      for (let index = 0; index < count; index++) this.pairs.add(before[index], after[index]);
      return;
    }
    // best[i][j] is the most that pairing before[i..] with after[j..] can score.
    const best = Array.from({ length: before.length + 1 }, () => new Float64Array(after.length + 1));
    const paired = (i: number, j: number): number => best[i + 1][j + 1] + this.score(before[i], after[j]);
    for (let i = before.length - 1; i >= 0; i--) {
      for (let j = after.length - 1; j >= 0; j--) best[i][j] = Math.max(paired(i, j), best[i + 1][j], best[i][j + 1]);
    }
    for (let i = 0, j = 0; i < before.length && j < after.length; ) {
      if (best[i][j] === paired(i, j)) this.pairs.add(before[i++], after[j++]);
      else if (best[i][j] === best[i + 1][j]) i++;
      else j++;
    }
  }

  private bestOwner(index: number, owners: FeatureOwners): number | undefined {
    const features = sorted(this.ofAfter(index));
    let best: number | undefined;
    let bestSimilarity = SAME_ITEM_SIMILARITY;
    const tried = new Set<number>();
    for (const feature of features) {
      const owner = owners.ownerOf(feature);
      if (owner === NO_OWNER || this.pairs.isTaken(owner) || tried.has(owner)) continue;
      tried.add(owner);
      const found = similarity(sorted(this.ofBefore(owner)), features);
      const isNearer = best === undefined || Math.abs(owner - index) < Math.abs(best - index);
      if (found > bestSimilarity || (found === bestSimilarity && isNearer)) {
        best = owner;
        bestSimilarity = found;
      }
    }
    return best;
  }

  /** Any pair beats none, a pair of one type beats that, and shared members count most. */
  private score(before: number, after: number): number {
    if (typeName(this.before[before]) !== typeName(this.after[after])) return 0.001;
    return 0.01 + similarity(sorted(this.ofBefore(before)), sorted(this.ofAfter(after)));
  }

  private ofBefore(index: number): number[] {
    this.step?.();
    this.featuresBefore[index] ??= featuresOf(this.before[index]);
    return this.featuresBefore[index];
  }

  private ofAfter(index: number): number[] {
    this.featuresAfter[index] ??= featuresOf(this.after[index]);
    return this.featuresAfter[index];
  }
}
