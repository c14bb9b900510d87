// This folder makes samples of a schema. Start at `Sampler`, which asks the solver for a minimal valid value and has
// `realistic/` make it look like real data.

import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import type { Progress } from '../diagnostics/reporter.ts';
import { placeOfNode, type SchemaNode } from '../schema/node.ts';
import { childrenOf, reachable } from '../schema/walk.ts';
import { explainUnsolved } from '../solver/explain.ts';
import { Logic } from '../solver/logic/translate.ts';
import { Random } from '../solver/random.ts';
import { Solver } from '../solver/solver.ts';
import { Reading } from '../validate/readings.ts';
import { Validator } from '../validate/validator.ts';
import { clone, type Value } from '../value/value.ts';
import { RealisticGenerator, type SampleSettings } from './realistic/generator.ts';

/** The effort that may go into finding any valid value at all. */
const SEARCH_STEPS = 3_000_000;
/** A solver remembers every question, so a long run starts a new one now and then to keep its memory flat. */
const SAMPLES_PER_SOLVER = 2000;
/** From this size on, one timer for all the patterns of a check costs less than one for each. */
const MANY_VALUES = 50;

const STEPS = 100_000;
const UNIONS_TRIED = 10;

export interface SamplerOptions extends Partial<SampleSettings> {
  /** The same seed and the same calls give the same samples. 0 unless given. */
  readonly seed?: number;
  /** Where no value holds under both readings of a discriminator, follow the tag and not the specification. */
  readonly discriminator?: boolean;
  readonly warn?: Warn;
  readonly progress?: Progress;
}

/** A valid value, or the reason why there is none, ready to be thrown. */
export type Sample =
  | { readonly value: Value; readonly failure?: undefined }
  | { readonly value?: undefined; readonly failure: JsonKnifeError };

/** Makes plausible values that the validator has accepted. Keep one for many samples: it remembers what it has learnt. */
export class Sampler {
  private readonly validator = new Validator();
  private readonly byTag = new Reading({ discriminator: true });
  private readonly random: Random;
  private solver: Solver;
  private made = 0;
  /** The nodes from which no discriminator can be reached. */
  private readonly untagged = new WeakSet<SchemaNode>();
  /** For each schema with a discriminator, the schema of what is valid under both readings, or null if nothing is. */
  private readonly bothReadings = new WeakMap<SchemaNode, SchemaNode | null>();

  constructor(private readonly options: SamplerOptions = {}) {
    this.random = new Random(options.seed ?? 0);
    this.solver = new Solver(new Logic(), options.progress);
  }

  /** The value is valid by the specification, and also where a discriminator's tag picks the branch. */
  sample(node: SchemaNode): Sample {
    if (++this.made % SAMPLES_PER_SOLVER === 0) this.solver = new Solver(new Logic(), this.options.progress);
    const plain = this.generate(node);
    const discriminated = this.findDiscriminator(node);
    if (!discriminated) return plain;
    const tagged = this.byTag.of(node);
    if (plain.value !== undefined && this.accepts(tagged, plain.value)) return plain;
    const both = this.bothReadings.get(node);
    if (!plain.failure && both !== null) {
      const schema = both ?? { origin: node.origin, allOf: [node, tagged] };
      const sample = this.generate(schema);
      this.bothReadings.set(node, sample.failure ? null : schema);
      if (!sample.failure) return sample;
      if (!this.options.discriminator) this.warnOfTag(discriminated);
    }
    return this.options.discriminator ? this.generate(tagged) : plain;
  }

  private warnOfTag(node: SchemaNode): void {
    this.options.warn?.({
      message:
        'no sample was found that is valid both by the specification and by its discriminator, so it has a wrong tag',
      place: placeOfNode(node, 'discriminator'),
      hint: 'give the property of the tag its own "enum" or "const" in each branch',
    });
  }

  private findDiscriminator(root: SchemaNode): SchemaNode | undefined {
    const nodes = new Set([root]);
    for (const node of nodes) {
      if (node.discriminator) return node;
      if (!this.untagged.has(node)) for (const child of childrenOf(node)) nodes.add(child);
    }
    for (const node of nodes) this.untagged.add(node);
    return undefined;
  }

  private accepts(node: SchemaNode, value: Value): boolean {
    const check = (): boolean => this.validator.accepts(node, value);
    return this.solver.sizeOf(value) > MANY_VALUES ? this.validator.patterns.batch(check) : check();
  }

  private generate(node: SchemaNode): Sample {
    const minimal = this.solver.solve(this.solver.logic.schema(node), SEARCH_STEPS);
    // An example of the author's can succeed where the search does not.
    const candidates = [
      new RealisticGenerator(this.solver, this.random, this.options).generate(node),
      minimal.kind === 'found' ? minimal.value : undefined,
    ];
    const value = candidates.find((candidate) => candidate !== undefined && this.accepts(node, candidate));
    if (value !== undefined) return { value: clone(value) };
    const overlap = minimal.kind === 'impossible' && explainOverlap(this.solver, node);
    if (overlap) return { failure: overlap };
    if (minimal.kind !== 'found') return { failure: explainUnsolved(minimal, node) };
    const [{ node: refusing, keyword, message }] = this.validator.errors(node, minimal.value);
    const details = { code: 'unsatisfiable', place: placeOfNode(refusing, keyword), exitCode: 1 } as const;
    return { failure: new JsonKnifeError(`no valid sample was found: ${message}`, details) };
  }
}

/** The schemas that some part of every value has to meet. */
function unavoidable({ ref, allOf = [], required = [], properties, minItems, items }: SchemaNode): SchemaNode[] {
  const members = required.map((key) => properties?.get(key));
  return [ref, ...allOf, ...members, minItems ? items : undefined].filter((node) => node !== undefined);
}

/**
 * Names the commonest cause of an impossible schema: a `oneOf` whose branches nothing tells apart. The search itself
 * blames whichever keyword it last tried to break, which says little to the author.
 */
function explainOverlap(solver: Solver, root: SchemaNode): JsonKnifeError | undefined {
  const outcome = (node: SchemaNode): string => solver.solve(solver.logic.schema(node), STEPS).kind;
  const union = reachable([root], unavoidable)
    .filter(({ oneOf, anyOf }) => oneOf && !anyOf)
    .slice(0, UNIONS_TRIED)
    .find(
      (node) => outcome(node) === 'impossible' && outcome({ ...node, oneOf: undefined, anyOf: node.oneOf }) === 'found',
    );
  if (!union) return undefined;
  return new JsonKnifeError('no value can meet "oneOf": whatever matches one of its branches matches another too', {
    place: placeOfNode(union, 'oneOf'),
    hint: 'give each branch a required property or a "const" of its own, or use "anyOf"',
    code: 'unsatisfiable',
    exitCode: 1,
  });
}
