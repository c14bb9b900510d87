import { quote } from '../report/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { dereference } from '../schema/walk.ts';
import { isObject, isScalar } from '../value/value.ts';
import { type Attempt, bestAttempts, failedTag, isWrongKind } from './branch-choice.ts';
import type { Inquiry, Instance } from './instance.ts';
import { hasOnly, summarise } from './summary.ts';
import type { Violation } from './violation.ts';
import { addWanted, expectedButFound, joinWords, quoteAll, showValue } from './wording.ts';

type UnionKeyword = 'anyOf' | 'oneOf';

export function explainUnion(
  keyword: UnionKeyword,
  node: SchemaNode,
  instance: Instance,
  inquiry: Inquiry,
): Violation[] {
  const branches = node[keyword];
  if (!branches) return [];
  const matching = branches.filter((branch) => inquiry.passes(branch, instance.data));
  if (matching.length > 1 && keyword === 'oneOf') return [tooManyMatches(node, matching, instance)];
  if (matching.length > 0) return [];
  const attempts = branches.map((branch) => ({ branch, violations: inquiry.explain(branch, instance) }));
  return inquiry.verbose
    ? everyBranch(keyword, node, attempts, instance)
    : intendedBranch(keyword, node, attempts, instance);
}

function everyBranch(keyword: UnionKeyword, node: SchemaNode, attempts: Attempt[], { path }: Instance): Violation[] {
  const details = attempts.flatMap(({ violations }, index) =>
    // Only the innermost union labels an error, so that one reached along several branches is reported once.
    violations.map((violation) =>
      violation.alternative ? violation : { ...violation, alternative: `${keyword} alternative ${index + 1}` },
    ),
  );
  const message = `matches none of the ${attempts.length} alternatives of ${keyword}`;
  return [{ path, node, keyword, message }, ...details];
}

function intendedBranch(keyword: UnionKeyword, node: SchemaNode, attempts: Attempt[], instance: Instance): Violation[] {
  if (attempts.length === 1) return attempts[0].violations;
  const merge = (violations: Violation[], at: Instance): Violation => {
    const wanted = addWanted(violations.map((violation) => violation.wanted ?? {}));
    const shared = violations.every((violation) => violation.keyword === violations[0].keyword);
    const source = shared && violations.length === 1 ? violations[0] : { node, keyword };
    return {
      path: at.path,
      node: source.node,
      keyword: source.keyword,
      wanted,
      message: expectedButFound(wanted, at.value),
    };
  };
  const possible = attempts.filter((attempt) => !isWrongKind(attempt, instance));
  if (possible.length === 0)
    return [
      merge(
        attempts.flatMap(({ violations }) => violations.slice(0, 1)),
        instance,
      ),
    ];
  const firsts = possible.map(({ violations }) => violations[0]);
  if (isScalar(instance.value) && possible.length > 1 && firsts.every(({ wanted }) => wanted))
    return [merge(firsts, instance)];

  const best = bestAttempts(possible, instance, node);
  const tag = failedTag(best[0], possible, instance);
  if (tag !== undefined) {
    const atTag = ({ path, wanted }: Violation): boolean =>
      path.length === instance.path.length + 1 && path.at(-1) === tag && !!wanted;
    return [
      merge(
        possible.flatMap(({ violations }) => violations.find(atTag) ?? []),
        instance.child(tag),
      ),
    ];
  }
  return mergeTied(keyword, node, best, instance, merge) ?? best[0].violations;
}

/** Branches that fit equally well and each fail in one place are reported as one choice. */
function mergeTied(
  keyword: UnionKeyword,
  node: SchemaNode,
  tied: Attempt[],
  instance: Instance,
  merge: (violations: Violation[], at: Instance) => Violation,
): Violation[] | undefined {
  if (tied.length < 2) return undefined;
  const key = ({ path, message }: Violation): string => JSON.stringify([path, message]);
  const keys = tied.map(({ violations }) => new Set(violations.map(key)));
  const isCommon = (violation: Violation): boolean => keys.every((set) => set.has(key(violation)));
  const common = tied[0].violations.filter(isCommon);
  const own = tied.map(({ violations }) => violations.filter((violation) => !isCommon(violation)));
  if (own.some((violations) => violations.length === 0)) return common;
  const all = own.flat();
  const { path } = all[0];
  if (!all.every((violation) => JSON.stringify(violation.path) === JSON.stringify(path))) return undefined;
  if (all.every(({ wanted }) => wanted)) {
    const at = path.slice(instance.path.length).reduce((owner, segment) => owner.child(segment), instance);
    return [
      ...common,
      merge(
        own.map(([first]) => first),
        at,
      ),
    ];
  }
  if (!all.every(({ missing }) => missing)) return undefined;
  const groups = own.map((violations) => violations.flatMap(({ missing = [] }) => missing));
  const missing = [...new Set(groups.flat())];
  const choices = own.every((violations) => violations.length === 1)
    ? quoteAll(missing, 'or')
    : [...new Set(groups.map((names) => quoteAll(names, 'and')))].slice(0, 6).join(', or ');
  return [...common, { path, node, keyword, missing, message: `a required property is missing: add ${choices}` }];
}

function tooManyMatches(node: SchemaNode, matching: SchemaNode[], { path, value }: Instance): Violation {
  const violation = { path, node, keyword: 'oneOf' };
  const targets = matching.map(dereference);
  const distinct = targets.map(({ required = [] }) =>
    required.filter((name) => !targets.every((other) => other.required?.includes(name))),
  );
  if (isObject(value) && distinct.every((names) => names.length > 0)) {
    const isAboutPresence = targets.every((target) => hasOnly(target, ['required', 'types', 'properties', 'not']));
    const names = distinct.map((group) => group.map(quote).join(' with '));
    if (isAboutPresence) return { ...violation, message: `only one of ${joinWords(names, 'and')} may be present` };
  }
  const labels = matching.slice(0, 4).map((branch) => {
    const summary = summarise(branch);
    return `${(node.oneOf ?? []).indexOf(branch) + 1}${summary ? ` (${summary})` : ''}`;
  });
  const subject = isScalar(value) ? showValue(value) : 'this';
  return {
    ...violation,
    message: `${subject} must match exactly one alternative, but matches ${joinWords(labels, 'and')}`,
  };
}
