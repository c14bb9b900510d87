import { TagIndex } from './logic/tags.ts';
import { ANY_TYPE, OBJECT, type Term, type TermOf } from './logic/term.ts';
import { FALSE } from './logic/terms.ts';
import type { Logic } from './logic/translate.ts';

/**
 * Splits a disjunction into the cases that the search tries one by one. "Not both A and B" has the cases "not A" and
 * "not B". "At least two of A, B and C" has a case for each branch that can hold together with a later one.
 */
export class CaseSplitter {
  private readonly known = new Map<Term, readonly Term[]>();
  private readonly tags: TagIndex;

  constructor(private readonly logic: Logic) {
    this.tags = new TagIndex(logic);
  }

  /** The cases of a negated `all`, or of a `several` that is not negated. At least one of them must hold. */
  of(choice: TermOf<'all' | 'several'>): readonly Term[] {
    let cases = this.known.get(choice);
    if (!cases) {
      cases = choice.kind === 'all' ? choice.parts.map(this.logic.not) : this.twoOf(choice.parts);
      this.known.set(choice, cases);
    }
    return cases;
  }

  private twoOf(parts: readonly Term[]): Term[] {
    const { logic } = this;
    const pairs = (mayMeet: (first: Term, second: Term) => boolean): Term[] =>
      parts.map((first, at) =>
        logic.all([first, logic.any(parts.slice(at + 1).filter((second) => mayMeet(first, second)))]),
      );
    const objects = logic.all([logic.types(OBJECT), logic.any(pairs((a, b) => !this.tags.areDisjoint(a, b)))]);
    const others = logic.all([logic.types(ANY_TYPE & ~OBJECT), logic.any(pairs(() => true))]);
    return [objects, others].filter((option) => option !== FALSE);
  }
}
