import { JsonKnifeError } from '../diagnostics/error.ts';
import { placeOfNode, type SchemaNode } from '../schema/node.ts';
import { batchMatches } from '../schema/patterns.ts';
import { explainObstacle } from '../solver/explain.ts';
import { Logic } from '../solver/logic/translate.ts';
import { Random } from '../solver/random.ts';
import { Solver } from '../solver/solver.ts';
import { Validator } from '../validate/validator.ts';
import { clone, type Value } from '../value/value.ts';
import { Dresser, type Style } from './dress/dresser.ts';
import { explainOverlap } from './overlap.ts';

/** The effort that may go into finding any valid value at all. */
const SEARCH_STEPS = 3_000_000;
/** A solver remembers every question, so a long run starts a new one now and then to keep its memory flat. */
const SAMPLES_PER_SOLVER = 2000;
/** From this size on, one timer for all the patterns of a check costs less than one for each. */
const MANY_VALUES = 50;

export interface SampleOptions extends Partial<Style> {
  /** The same seed and the same calls give the same samples. 0 unless given. */
  readonly seed?: number;
}

/** A valid value, or the reason why there is none, ready to be thrown. */
export type Sample =
  | { readonly value: Value; readonly failure?: undefined }
  | { readonly value?: undefined; readonly failure: JsonKnifeError };

/** Makes plausible values that the validator has accepted. Keep one for many samples: it remembers what it has learnt. */
export class Sampler {
  private readonly validator = new Validator();
  private readonly random: Random;
  private readonly style: Partial<Style>;
  private solver = new Solver(new Logic());
  private made = 0;

  constructor({ seed = 0, ...style }: SampleOptions = {}) {
    this.random = new Random(seed);
    this.style = style;
  }

  private accepts(node: SchemaNode, value: Value): boolean {
    const check = (): boolean => this.validator.accepts(node, value);
    return this.solver.weightOf(value) > MANY_VALUES ? batchMatches(check) : check();
  }

  sample(node: SchemaNode): Sample {
    if (++this.made % SAMPLES_PER_SOLVER === 0) this.solver = new Solver(new Logic());
    const plain = this.solver.solve(this.solver.logic.schema(node), SEARCH_STEPS);
    // An example of the author's can succeed where the search does not.
    const candidates = [
      new Dresser(this.solver, this.random, this.style).dress(node),
      plain.kind === 'found' ? plain.value : undefined,
    ];
    const value = candidates.find((candidate) => candidate !== undefined && this.accepts(node, candidate));
    if (value !== undefined) return { value: clone(value) };
    const overlap = plain.kind === 'impossible' && explainOverlap(this.solver, node);
    if (overlap) return { failure: overlap };
    if (plain.kind !== 'found') return { failure: explainObstacle(plain, node) };
    const [violation] = this.validator.errors(node, plain.value);
    const place = placeOfNode(violation.node, violation.keyword);
    return { failure: new JsonKnifeError(`no valid sample was found: ${violation.message}`, { place, exitCode: 1 }) };
  }
}

/** One sample that depends on nothing but the node and the options. */
export function sampleOf(node: SchemaNode, options?: SampleOptions): Sample {
  return new Sampler(options).sample(node);
}
