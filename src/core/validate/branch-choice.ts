import type { SchemaNode } from '../schema/node.ts';
import { conjuncts, declaredSchemasForKey, inPlaceChildren, reachable } from '../schema/walk.ts';
import { equal } from '../value/equal.ts';
import { isObject, type ObjectValue, typeName } from '../value/value.ts';
import type { Instance } from './instance.ts';
import { tagsOf } from './summary.ts';
import type { Violation } from './violation.ts';

/** A branch of a union, and how the instance fails it. */
export interface Attempt {
  readonly branch: SchemaNode;
  readonly violations: Violation[];
}

/** Whether the branch is for another type of value altogether. */
export function isWrongKind({ violations }: Attempt, { path, value }: Instance): boolean {
  const [{ wanted, path: failedAt }] = violations;
  if (!wanted || failedAt.length > path.length || wanted.phrases?.length) return false;
  return !wanted.values?.some((allowed) => typeName(allowed) === typeName(value));
}

/** The keys of the instance at which a branch wanted one of a list of values. */
function keysWithWrongValue({ violations }: Attempt, instance: Instance): string[] {
  return violations
    .filter(
      ({ path, wanted }) => path.length === instance.path.length + 1 && wanted?.values?.length && !wanted.types?.length,
    )
    .map(({ path }) => path[path.length - 1]);
}

/** The property that tells the branches apart, if its value suits none of those that have it. */
export function failedTag(best: Attempt, attempts: readonly Attempt[], instance: Instance): string | undefined {
  return keysWithWrongValue(best, instance).find((key) => {
    const wanted = attempts.flatMap(({ violations }) =>
      violations.filter(({ path }) => path.length === instance.path.length + 1 && path.at(-1) === key).slice(0, 1),
    );
    const isAcceptedElsewhere = attempts.some(
      (other) => tagsOf(other.branch).has(key) && !keysWithWrongValue(other, instance).includes(key),
    );
    return isObject(instance.value) && !isAcceptedElsewhere && new Set(wanted.map(({ message }) => message)).size > 1;
  });
}

/** The attempts that the author most likely meant; several when nothing tells them apart. */
export function bestAttempts(attempts: readonly Attempt[], instance: Instance, union: SchemaNode): Attempt[] {
  if (attempts.length === 1) return [...attempts];
  const { value } = instance;
  const evidence = isObject(value) ? objectEvidence(attempts, instance, value, union) : attempts.map(() => 0);
  const ranked = attempts
    .map((attempt, index) => ({ attempt, rank: [evidence[index], depthReached(attempt, instance)] }))
    .sort((a, b) => compareRanks(a.rank, b.rank) || a.attempt.violations.length - b.attempt.violations.length);
  return ranked.filter(({ rank }) => compareRanks(rank, ranked[0].rank) === 0).map(({ attempt }) => attempt);
}

function compareRanks(a: readonly number[], b: readonly number[]): number {
  return b[0] - a[0] || b[1] - a[1];
}

/** How far into the instance a branch got before its first failure. A wrong kind of member counts as its parent. */
function depthReached({ violations }: Attempt, instance: Instance): number {
  const depths = violations.map(
    ({ path, wanted, keyword }) => path.length - (wanted?.types?.length || isSurplus(keyword) ? 0.5 : 0),
  );
  return depths.reduce((least, depth) => Math.min(least, depth)) - instance.path.length;
}

function isSurplus(keyword: string): boolean {
  return keyword === 'additionalProperties' || keyword === 'unevaluatedProperties';
}

const WEIGHTS = { named: 100, tagMatched: 6, tagFailed: -6, keyKnown: 2, keySurplus: -1, keyMissing: -1 };

/** Scores each branch by the signs that an object was written for it. */
function objectEvidence(
  attempts: readonly Attempt[],
  instance: Instance,
  object: ObjectValue,
  union: SchemaNode,
): number[] {
  const allTags = attempts.map(({ branch }) => tagsOf(branch));
  const isTag = (key: string, values: readonly unknown[]): boolean =>
    values.length === 1 || allTags.some((tags) => tags.has(key) && String(tags.get(key)) !== String(values));
  return attempts.map((attempt, index) => {
    const { branch, violations } = attempt;
    const parts = reachable([branch], (part) => inPlaceChildren({ ...part, not: undefined }));
    const isKnown = (key: string): boolean =>
      parts.some((part) => part.required?.includes(key) || declaredSchemasForKey(part, key).length > 0);
    const tags = [...allTags[index]].filter(([key, values]) => object.has(key) && isTag(key, values));
    const matched = tags.filter(([key, values]) => values.some((allowed) => equal(allowed, object.get(key) ?? null)));
    const near = violations.filter(({ path }) => path.length <= instance.path.length + 1);
    const isMissing = near.some(
      ({ path, missing, cause }) => missing && !cause && path.length === instance.path.length,
    );
    return (
      (isNamedBy(union, branch, object) ? WEIGHTS.named : 0) +
      WEIGHTS.tagMatched * matched.length +
      WEIGHTS.tagFailed * (tags.length - matched.length) +
      WEIGHTS.keyKnown * ([...object.keys()].filter(isKnown).length + near.filter(({ cause }) => cause).length) +
      WEIGHTS.keySurplus * near.filter(({ keyword }) => isSurplus(keyword)).length +
      (isMissing ? WEIGHTS.keyMissing : 0)
    );
  });
}

/** Whether an OpenAPI discriminator picks this branch, by its mapping or by the name of the branch's schema. */
function isNamedBy({ discriminator }: SchemaNode, branch: SchemaNode, object: ObjectValue): boolean {
  const name = discriminator && object.get(discriminator.propertyName);
  if (typeof name !== 'string') return false;
  const mapped = discriminator?.mapping.get(name);
  return mapped ? conjuncts(branch).includes(mapped) : branch.ref?.origin.path.at(-1) === name;
}
