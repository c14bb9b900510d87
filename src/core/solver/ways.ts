import { Tagger } from './logic/tags.ts';
import { ANY_TYPE, OBJECT, type Term, type TermOf } from './logic/term.ts';
import { FALSE } from './logic/terms.ts';
import type { Logic } from './logic/translate.ts';

/** The ways to meet each choice: terms of which one must hold. */
export class Ways {
  private readonly known = new Map<Term, readonly Term[]>();
  private readonly tagger: Tagger;

  constructor(private readonly logic: Logic) {
    this.tagger = new Tagger(logic);
  }

  /** For a denied `all` or a stated `several`. */
  of(choice: TermOf<'all' | 'several'>): readonly Term[] {
    let ways = this.known.get(choice);
    if (!ways) {
      ways = choice.kind === 'all' ? choice.parts.map(this.logic.not) : this.twoOf(choice.parts);
      this.known.set(choice, ways);
    }
    return ways;
  }

  private twoOf(parts: readonly Term[]): Term[] {
    const { logic } = this;
    const pairs = (mayMeet: (first: Term, second: Term) => boolean): Term[] =>
      parts.map((first, at) =>
        logic.all([first, logic.any(parts.slice(at + 1).filter((second) => mayMeet(first, second)))]),
      );
    const objects = logic.all([logic.types(OBJECT), logic.any(pairs((a, b) => !this.tagger.areApart(a, b)))]);
    const others = logic.all([logic.types(ANY_TYPE & ~OBJECT), logic.any(pairs(() => true))]);
    return [objects, others].filter((way) => way !== FALSE);
  }
}
