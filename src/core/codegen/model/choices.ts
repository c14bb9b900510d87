import { tagsOf } from '../../schema/tags.ts';
import { type Choice, type Clause, type Clauses, hasShape, isNode } from './clauses.ts';

/** Choices that apply together multiply. Past this many combinations the later ones are left out. */
const MAX_COMBINATIONS = 64;

export function isTagged({ owner, branches }: Choice): boolean {
  if (owner.discriminator) return true;
  const keys = branches.map((branch) => branch.flatMap((node) => [...tagsOf(node).keys()]));
  return keys[0].some((key) => keys.every((own) => own.includes(key)));
}

/** True of a base that lists its subtypes, each of which has its properties already. */
export function everyBranchExtends({ branches }: Choice, base: Clause, index: Clauses): boolean {
  const isCopy = (clause: Clause): boolean => clause === base || (isNode(clause) && clause.baseOf === base);
  return isNode(base) && hasShape(base) && branches.every((branch) => index.ofAll(branch).some(isCopy));
}

export function affordable(choices: readonly Choice[]): Choice[] {
  let combinations = 1;
  return choices.filter(({ branches }, index) => {
    combinations *= branches.length;
    return index === 0 || combinations <= MAX_COMBINATIONS;
  });
}
