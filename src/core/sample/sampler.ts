import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Progress } from '../diagnostics/reporter.ts';
import { placeOfNode, type SchemaNode } from '../schema/node.ts';
import { explainUnsolved } from '../solver/explain.ts';
import { Logic } from '../solver/logic/translate.ts';
import { Random } from '../solver/random.ts';
import { Solver } from '../solver/solver.ts';
import { Validator } from '../validate/validator.ts';
import { clone, type Value } from '../value/value.ts';
import { explainOverlap } from './overlap.ts';
import { RealisticGenerator, type SampleSettings } from './realistic/generator.ts';

/** The effort that may go into finding any valid value at all. */
const SEARCH_STEPS = 3_000_000;
/** A solver remembers every question, so a long run starts a new one now and then to keep its memory flat. */
const SAMPLES_PER_SOLVER = 2000;
/** From this size on, one timer for all the patterns of a check costs less than one for each. */
const MANY_VALUES = 50;

export interface SampleOptions extends Partial<SampleSettings> {
  /** The same seed and the same calls give the same samples. 0 unless given. */
  readonly seed?: number;
  readonly progress?: Progress;
}

/** A valid value, or the reason why there is none, ready to be thrown. */
export type Sample =
  | { readonly value: Value; readonly failure?: undefined }
  | { readonly value?: undefined; readonly failure: JsonKnifeError };

/** Makes plausible values that the validator has accepted. Keep one for many samples: it remembers what it has learnt. */
export class Sampler {
  private readonly validator = new Validator();
  private readonly random: Random;
  private readonly settings: Partial<SampleSettings>;
  private readonly progress?: Progress;
  private solver: Solver;
  private made = 0;

  constructor({ seed = 0, progress, ...settings }: SampleOptions = {}) {
    this.random = new Random(seed);
    this.settings = settings;
    this.progress = progress;
    this.solver = new Solver(new Logic(), progress);
  }

  private accepts(node: SchemaNode, value: Value): boolean {
    const check = (): boolean => this.validator.accepts(node, value);
    return this.solver.sizeOf(value) > MANY_VALUES ? this.validator.patterns.batch(check) : check();
  }

  sample(node: SchemaNode): Sample {
    if (++this.made % SAMPLES_PER_SOLVER === 0) this.solver = new Solver(new Logic(), this.progress);
    const minimal = this.solver.solve(this.solver.logic.schema(node), SEARCH_STEPS);
    // An example of the author's can succeed where the search does not.
    const candidates = [
      new RealisticGenerator(this.solver, this.random, this.settings).generate(node),
      minimal.kind === 'found' ? minimal.value : undefined,
    ];
    const value = candidates.find((candidate) => candidate !== undefined && this.accepts(node, candidate));
    if (value !== undefined) return { value: clone(value) };
    const overlap = minimal.kind === 'impossible' && explainOverlap(this.solver, node);
    if (overlap) return { failure: overlap };
    if (minimal.kind !== 'found') return { failure: explainUnsolved(minimal, node) };
    const [violation] = this.validator.errors(node, minimal.value);
    const place = placeOfNode(violation.node, violation.keyword);
    return {
      failure: new JsonKnifeError(`no valid sample was found: ${violation.message}`, {
        code: 'unsatisfiable',
        place,
        exitCode: 1,
      }),
    };
  }
}
