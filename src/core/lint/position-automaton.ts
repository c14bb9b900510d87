import type { AST } from '@eslint-community/regexpp';
import type { SingleCharacter } from '../solver/text/syntax.ts';

/** One occurrence of a character or a class in a pattern. */
export interface PatternPosition {
  readonly id: number;
  readonly element?: SingleCharacter;
  /** The positions that can come next, each as often as the pattern has ways to get there. */
  readonly next: PatternPosition[];
  /** The outermost repetition that it lies in. */
  readonly loop?: AST.Quantifier;
}

interface PartialAutomaton {
  readonly first: readonly PatternPosition[];
  readonly last: readonly PatternPosition[];
  readonly isOptional: boolean;
}

const EMPTY: PartialAutomaton = { first: [], last: [], isOptional: true };
/** A repetition that may run this often is as bad as an endless one. */
const ENDLESS = 20;
/** Counted repetitions are cut to this many copies, which keeps what is ambiguous about them. */
const MAX_COPIES = 4;
const MAX_POSITIONS = 5000;

export class TooManyPositions extends Error {}

/** Glushkov's automaton for a pattern, with assertions and back-references left out. The first position is the start. */
export function positionsOf(pattern: AST.Pattern): PatternPosition[] {
  const positions: PatternPosition[] = [{ id: 0, next: [] }];
  const connect = (from: readonly PatternPosition[], to: readonly PatternPosition[]): void => {
    for (const position of from) position.next.push(...to);
  };
  const join = (a: PartialAutomaton, b: PartialAutomaton): PartialAutomaton => {
    connect(a.last, b.first);
    return {
      first: a.isOptional ? [...a.first, ...b.first] : a.first,
      last: b.isOptional ? [...a.last, ...b.last] : b.last,
      isOptional: a.isOptional && b.isOptional,
    };
  };
  const either = (alternatives: readonly AST.Alternative[], loop?: AST.Quantifier): PartialAutomaton => {
    const all = alternatives.map(({ elements }) => elements.map((element) => build(element, loop)).reduce(join, EMPTY));
    return {
      first: all.flatMap(({ first }) => first),
      last: all.flatMap(({ last }) => last),
      isOptional: all.some(({ isOptional }) => isOptional),
    };
  };
  const repeat = (quantifier: AST.Quantifier, outer?: AST.Quantifier): PartialAutomaton => {
    const { min, max, element } = quantifier;
    const isLoop = max - min >= ENDLESS;
    let tail = EMPTY;
    if (isLoop) {
      const body = build(element, outer ?? quantifier);
      connect(body.last, body.first);
      tail = { ...body, isOptional: body.isOptional || min === 0 };
    }
    for (let copy = 0; !isLoop && copy < Math.min(max - min, MAX_COPIES); copy++) {
      tail = { ...join(build(element, outer), tail), isOptional: true };
    }
    const copies = Math.max(Math.min(min, MAX_COPIES) - (isLoop ? 1 : 0), 0);
    return [...Array.from({ length: copies }, () => build(element, outer)), tail].reduce(join, EMPTY);
  };
  const build = (element: AST.Element, loop?: AST.Quantifier): PartialAutomaton => {
    if (element.type === 'Group' || element.type === 'CapturingGroup') return either(element.alternatives, loop);
    if (element.type === 'Quantifier') return repeat(element, loop);
    if (element.type === 'Assertion' || element.type === 'Backreference') return EMPTY;
    if (positions.length > MAX_POSITIONS) throw new TooManyPositions();
    const position = { id: positions.length, element, next: [], loop };
    positions.push(position);
    return { first: [position], last: [position], isOptional: false };
  };
  connect(positions.slice(0, 1), either(pattern.alternatives).first);
  return positions;
}
