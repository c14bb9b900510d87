import { JsonKnifeError } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { locationOf, type SchemaLocation } from '../schema/location.ts';
import type { Pattern, SchemaNode } from '../schema/node.ts';
import { matches } from '../schema/patterns.ts';
import { alphabetOf } from '../solver/text/alphabet.ts';
import { Syntax } from '../solver/text/syntax.ts';
import { showPattern } from '../validate/wording.ts';
import type { LintContext } from './context.ts';
import { type PatternPosition, positionsOf, TooManyPositions } from './position-automaton.ts';

/** A text on which a pattern takes exponential time: `prefix`, many times `repeated`, and `suffix`. */
export interface SlowText {
  readonly prefix: string;
  readonly repeated: string;
  readonly suffix: string;
}

/** With no repeated group there is nothing to find. */
const REPEATED_GROUP = /\)[*+{]/;

export function checkPatterns(node: SchemaNode, context: LintContext): void {
  const schema = locationOf(node);
  const patterns = (node.patternProperties ?? []).map(
    ({ pattern }) => [pattern, schema.descend(['patternProperties', pattern.source])] as const,
  );
  if (node.pattern) patterns.push([node.pattern, schema.child('pattern')]);
  for (const [pattern, location] of patterns as [Pattern, SchemaLocation][]) {
    try {
      const slow = REPEATED_GROUP.test(pattern.source) ? findSlowText(pattern) : undefined;
      if (!slow) continue;
      const parts = [
        slow.prefix && quote(slow.prefix),
        `${quote(slow.repeated)} some 40 times`,
        slow.suffix && quote(slow.suffix),
      ];
      context.report({
        rule: 'backtracking-pattern',
        location,
        message: `${showPattern(pattern.source)} can backtrack without end, as on ${parts.filter(Boolean).join(', then ')}`,
        remedy: 'rewrite the repeated group so that it can match a text in only one way',
      });
    } catch (error) {
      if (!(error instanceof TooManyPositions || error instanceof JsonKnifeError)) throw error;
      context.undecided('backtracking-pattern', location);
    }
  }
}

/**
 * Looks for a text that leads from a position back to it by two routes. Each repetition of that text doubles the routes,
 * and the engine tries them all when what follows does not match.
 */
export function findSlowText(pattern: Pattern): SlowText | undefined {
  const syntax = new Syntax(pattern.regex);
  if (!syntax.tree) return undefined;
  const positions = positionsOf(syntax.tree);
  const { characters } = alphabetOf([syntax], new Set());
  const accepted = positions.map(({ element }) => new Set(element ? characters.filter(syntax.testOf(element)) : []));
  const shared = (a: PatternPosition, b: PatternPosition): string | undefined =>
    [...accepted[a.id]].find((character) => accepted[b.id].has(character));
  const textBetween = (from: PatternPosition, to: PatternPosition): string | undefined => {
    const texts = new Map([[from, '']]);
    for (const [position, text] of texts) {
      for (const next of position.next)
        if (!texts.has(next) && accepted[next.id].size > 0) texts.set(next, text + shared(next, next));
    }
    return texts.get(to);
  };
  for (const { fork, meeting, text } of ambiguities(positions, shared)) {
    const [prefix, back] = [textBetween(positions[0], fork), textBetween(meeting, fork)];
    if (prefix === undefined || back === undefined) continue;
    const repeated = text + back;
    // Only a failing match tries every route. The engine itself says whether it fails, on a text that is still short.
    const suffix = ['!', '', ...characters].find((end) => !matches(pattern, prefix + repeated.repeat(3) + end));
    if (suffix !== undefined) return { prefix, repeated, suffix };
  }
  return undefined;
}

interface Ambiguity {
  readonly fork: PatternPosition;
  readonly meeting: PatternPosition;
  readonly text: string;
}

/** Within one repetition, two routes that part at `fork`, read the same text and meet again. */
function* ambiguities(
  positions: readonly PatternPosition[],
  shared: (a: PatternPosition, b: PatternPosition) => string | undefined,
): Generator<Ambiguity> {
  const inLoop = ({ next, loop }: PatternPosition): PatternPosition[] =>
    next.filter((other) => loop !== undefined && other.loop === loop);
  const pairs = new Map<number, { a: PatternPosition; b: PatternPosition; fork: PatternPosition; text: string }>();
  const reach = (a: PatternPosition, b: PatternPosition, fork: PatternPosition, before: string): void => {
    const key = Math.min(a.id, b.id) * positions.length + Math.max(a.id, b.id);
    const character = pairs.has(key) ? undefined : shared(a, b);
    if (character !== undefined) pairs.set(key, { a, b, fork, text: before + character });
  };
  for (const fork of positions) {
    const next = inLoop(fork);
    for (const [index, a] of next.entries()) for (const b of next.slice(0, index)) reach(a, b, fork, '');
  }
  for (const { a, b, fork, text } of pairs.values()) {
    if (a === b) yield { fork, meeting: a, text };
    else for (const nextOfA of inLoop(a)) for (const nextOfB of inLoop(b)) reach(nextOfA, nextOfB, fork, text);
  }
}
