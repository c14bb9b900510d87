import type { Value } from '../value/value.ts';
import { build } from './build.ts';
import { Facts } from './facts.ts';
import { type Term, type TermOf, withoutNot } from './logic/term.ts';
import { exhausted, type Fact, type Obstacle, type Outcome, type Workshop } from './outcome.ts';

/** How often one search splits into cases with no candidate to guide it, in the hope that the cases are easier. */
const BLIND_SPLITS = 24;

interface Split {
  readonly choice: Fact;
  readonly ways: readonly Term[];
}

/**
 * The search for one value. It builds a candidate from the plain facts alone, and splits into cases only on a choice
 * that the candidate gets wrong, so that the many conditions of a large schema cost nothing until they matter.
 */
export class Search {
  private readonly facts: Facts;
  private blindSplits = 0;

  constructor(private readonly shop: Workshop) {
    this.facts = new Facts(shop);
  }

  run(goal: Term): Outcome {
    return this.facts.assume(goal, 0n) ?? this.settle(1n);
  }

  private settle(level: bigint): Outcome {
    const candidate = build(this.shop, this.facts);
    if (candidate.kind === 'impossible') return candidate;
    if (candidate.kind === 'unknown' && this.blindSplits++ >= BLIND_SPLITS) return candidate;
    const split = this.narrowestSplit(candidate.kind === 'found' ? candidate.value : undefined);
    return split ? this.tryEach(split, level) : candidate;
  }

  private tryEach({ choice, ways }: Split, level: bigint): Outcome {
    const failures: Obstacle[] = [];
    for (const way of ways) {
      const undo = this.facts.mark();
      const outcome = this.facts.assume(way, choice.levels | level, choice.source) ?? this.settle(level << 1n);
      undo();
      if (outcome.kind === 'found') return outcome;
      // A proof that owes nothing to this way rules out the others too.
      if (outcome.kind === 'impossible' && (outcome.levels & level) === 0n) return outcome;
      failures.push({ ...outcome, levels: outcome.levels & ~level });
    }
    return exhausted([choice], failures);
  }

  /** Among the open choices that the candidate fails, the one with the fewest ways left; of those, the newest. */
  private narrowestSplit(candidate: Value | undefined): Split | undefined {
    const { facts, shop } = this;
    let best: Split | undefined;
    let fewest = Infinity;
    shop.spend(facts.choices.length);
    for (const choice of facts.choices.toReversed()) {
      if (candidate !== undefined && shop.judge.holds(choice.term, candidate)) continue;
      const ways = this.waysOf(choice.term, candidate);
      if (!ways || ways.some((way) => facts.states(way))) continue;
      const left = ways.filter((way) => !facts.refutes(way)).length;
      // Ruling out branches one pair at a time is far slower than settling on one, so it comes last.
      const width = left > 1 && choice.term.kind === 'not' && choice.atom.kind === 'several' ? Number.MAX_VALUE : left;
      if (width < fewest) [best, fewest] = [{ choice, ways }, width];
      if (fewest === 0) break;
    }
    return best;
  }

  /** Terms of which one must hold. */
  private waysOf(choice: Term, candidate: Value | undefined): readonly Term[] | undefined {
    const { logic, judge } = this.shop;
    const core = withoutNot(choice) as TermOf<'all' | 'several'>;
    if (core.kind === 'all' || core === choice) return this.shop.ways.of(core);
    // At most one part may hold, so of any two that do, one has to go.
    const holding = core.parts.filter((part) =>
      candidate === undefined ? this.facts.states(part) : judge.holds(part, candidate),
    );
    const ways = holding.map(logic.not).filter((way) => !this.facts.states(way));
    const [kept, other] = ways.sort((a, b) => Number(this.facts.refutes(b)) - Number(this.facts.refutes(a)));
    return other && [other, kept];
  }
}
