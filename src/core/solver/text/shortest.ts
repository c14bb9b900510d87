import { alphabetOf } from './alphabet.ts';
import type { Automaton } from './automaton.ts';
import { NEVER, type State, TooManyStates } from './states.ts';

export interface TextDemands {
  readonly automata: readonly Automaton[];
  /** The length in code points. */
  readonly least: number;
  readonly most: number;
  readonly excluded: readonly string[];
}

/** `none` is a proof. */
export type TextResult = { readonly kind: 'text'; readonly text: string } | { readonly kind: 'none' | 'gave up' };

const MAX_POSITIONS = 10_000;
const MAX_VISITS = 500_000;

/** Where all the automata stand after some text. */
interface Position {
  readonly states: readonly State[];
  /** The text, for as long as an excluded string starts with it. */
  readonly prefix?: string;
  moves?: Map<Position, string>;
  /** The greatest length at which it has been reached. */
  reachedAt: number;
}

interface Visit {
  readonly position: Position;
  readonly character: string;
  readonly previous?: Visit;
}

/** The shortest string that every automaton accepts, by a breadth-first walk of their product. */
export function shortestText(demands: TextDemands, spend: (steps: number) => void): TextResult {
  try {
    return new Product(demands, spend).search();
  } catch (error) {
    if (error instanceof TooManyStates) return { kind: 'gave up' };
    throw error;
  }
}

class Product {
  private readonly positions = new Map<string, Position>();
  private readonly excluded: ReadonlySet<string | undefined>;
  private readonly prefixes = new Set<string>();
  private readonly alphabet: ReturnType<typeof alphabetOf>;

  constructor(
    private readonly demands: TextDemands,
    private readonly spend: (steps: number) => void,
  ) {
    this.excluded = new Set(demands.excluded);
    for (const text of demands.excluded)
      for (let end = 1; end <= text.length; end++) this.prefixes.add(text.slice(0, end));
    const syntaxes = demands.automata.map(({ syntax }) => syntax);
    this.alphabet = alphabetOf(syntaxes, new Set(demands.excluded.flatMap((text) => [...text])));
    spend(50 + (this.prefixes.size >> 3));
  }

  search(): TextResult {
    const { automata, least, most } = this.demands;
    const start = { states: automata.map((automaton) => automaton.start), prefix: '', reachedAt: 0 };
    let layer: Visit[] = [{ position: start, character: '' }];
    let visits = 0;
    for (let length = 0; length <= most && layer.length > 0; length++) {
      const goal = length >= least && layer.find(({ position }) => this.accepts(position, length === 0));
      if (goal) return { kind: 'text', text: textOf(goal) };
      visits += layer.length;
      this.spend(layer.length >> 2);
      if (visits > MAX_VISITS) return { kind: 'gave up' };
      layer = this.nextLayer(layer, length);
    }
    return { kind: this.alphabet.isComplete ? 'none' : 'gave up' };
  }

  /** Once the text is long enough, coming back to a position gains nothing. */
  private nextLayer(layer: readonly Visit[], length: number): Visit[] {
    const next: Visit[] = [];
    for (const previous of layer) {
      previous.position.moves ??= this.movesFrom(previous.position, length === 0);
      for (const [position, character] of previous.position.moves) {
        if (position.reachedAt >= Math.min(length + 1, this.demands.least)) continue;
        position.reachedAt = length + 1;
        next.push({ position, character, previous });
      }
    }
    return next;
  }

  private accepts({ states, prefix }: Position, atStart: boolean): boolean {
    return !this.excluded.has(prefix) && this.demands.automata.every((one, at) => one.accepts(states[at], atStart));
  }

  private movesFrom(from: Position, atStart: boolean): Map<Position, string> {
    const moves = new Map<Position, string>();
    this.spend(1 + (this.alphabet.characters.length >> 1));
    for (const character of this.alphabet.characters) {
      const states = this.demands.automata.map((one, at) => one.next(from.states[at], character, atStart));
      if (states.includes(NEVER)) continue;
      const text = from.prefix === undefined ? '' : from.prefix + character;
      const prefix = this.prefixes.has(text) ? text : undefined;
      const key = `${states.map(({ id }) => id)} ${prefix ?? ''}`;
      const position = this.positions.get(key) ?? { states, prefix, reachedAt: -1 };
      if (this.positions.set(key, position).size > MAX_POSITIONS) throw new TooManyStates();
      if (!moves.has(position)) moves.set(position, character);
    }
    return moves;
  }
}

function textOf(last: Visit): string {
  const characters: string[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.previous) characters.push(visit.character);
  return characters.reverse().join('');
}
