import { JsonKnifeError, type Warn } from '../../diagnostics/error.ts';
import { type GraphOptions, SchemaGraph } from '../../schema/graph.ts';
import { documentOf } from '../../schema/memory.ts';
import { placeOfNode, type SchemaFile, type SchemaNode } from '../../schema/node.ts';
import { batchMatches } from '../../schema/patterns.ts';
import { isUnconstrained } from '../../schema/walk.ts';
import { Validator } from '../../validate/validator.ts';
import { describePointer, type Path } from '../../value/pointer.ts';
import { isObject, isScalar, type ObjectValue, type Value } from '../../value/value.ts';
import { Definitions } from '../definitions.ts';
import { CONSTRAINTS } from '../keywords.ts';
import type { InferOptions } from '../options.ts';
import type { SampleSink } from '../samples.ts';
import { definitionsOf } from '../spelling.ts';
import { Discovery } from './discovery.ts';
import { Grower } from './grower.ts';
import type { Need } from './need.ts';
import { Openings } from './openings.ts';
import { findOverlaps, loosen } from './overlaps.ts';
import { Planner } from './planner.ts';
import { Relaxer } from './relaxer.ts';
import { Survey } from './survey.ts';
import { WorkingCopy } from './working-copy.ts';
import { Writers } from './writers.ts';

export interface WidenOptions extends InferOptions {
  /** The schemas of the file that the samples must be valid against. */
  readonly paths: readonly Path[];
  /** What the file's graph was made with. */
  readonly graph: GraphOptions;
  readonly warn: Warn;
}

/** How many samples of each sort, valid and invalid, are kept to check the result with. */
const MAX_WITNESSES = 500;
const MAX_ROUNDS = 4;

/**
 * Widens the schemas of a file until they accept some samples. Each sample is judged against the file as it was
 * given, so their order does not matter and they need not be kept.
 */
export class Widening implements SampleSink {
  private readonly validator = new Validator();
  private readonly openings: Openings;
  private readonly copy: WorkingCopy;
  private readonly definitions: Definitions;
  private readonly writers: Writers;
  private readonly relaxer: Relaxer;
  private readonly grower: Grower;
  private readonly doubts = { overlap: new Set<ObjectValue>(), contested: new Set<ObjectValue>() };
  private readonly witnesses = { valid: [] as Value[], invalid: [] as Value[] };
  private hasNeeds = false;
  private hasContainers = false;

  private constructor(
    graph: SchemaGraph,
    private readonly survey: Survey,
    private readonly options: WidenOptions,
  ) {
    const { document, dialect } = survey.file;
    const section = options.definitions ?? definitionsOf(document.value, dialect);
    this.definitions = new Definitions(document.value, section, section[0] === 'components' && !!dialect.openapi);
    this.openings = new Openings(survey);
    this.copy = new WorkingCopy(graph.locationAt(survey.file, []));
    this.writers = new Writers(options, this.definitions);
    this.relaxer = new Relaxer(this.copy, this.writers, options.enums);
    const { copy, writers, relaxer } = this;
    this.grower = new Grower({ survey, copy, writers, relaxer, options, warn: options.warn });
  }

  static async open(graph: SchemaGraph, file: SchemaFile, options: WidenOptions): Promise<Widening> {
    return new Widening(graph, await surveyOf(graph, file, options.paths), options);
  }

  add(samples: readonly Value[]): void {
    const plans = batchMatches(() => samples.map((sample) => this.plan(sample)));
    for (const [index, { needs, isValid }] of plans.entries()) {
      const kept = this.witnesses[isValid ? 'valid' : 'invalid'];
      if (kept.length < MAX_WITNESSES) kept.push(samples[index]);
      this.hasContainers ||= !isScalar(samples[index]);
      for (const need of needs) this.meet(need);
    }
  }

  /** Call once, after the last sample. Gives the whole file. */
  async finish(round = 1): Promise<Value> {
    if (!this.hasNeeds) return this.survey.file.document.value;
    await this.write();
    const next = await Widening.open(...(await this.reopen()), this.options);
    const witnesses = [...this.witnesses.invalid, ...this.witnesses.valid];
    const rejection = batchMatches(() => next.rejectionAmong(witnesses));
    if (rejection === undefined) return this.copy.root;
    if (round === MAX_ROUNDS) {
      throw new JsonKnifeError(`cannot widen this schema to fit the samples: ${rejection}`, {
        place: placeOfNode(this.survey.roots[0]),
      });
    }
    next.add(witnesses);
    return next.finish(round + 1);
  }

  private plan(sample: Value): { needs: Need[]; isValid: boolean } {
    const { survey, validator, writers } = this;
    const planner = new Planner({ survey, validator, spellingAt: (node) => writers.at(node).spelling });
    const needs = survey.roots.flatMap((root) => planner.needs(root, sample));
    const discovery = new Discovery(survey, this.openings, planner, this.options);
    discovery.visit(survey.roots, sample);
    return { needs: [...needs, ...discovery.needs], isValid: needs.length === 0 };
  }

  private meet(need: Need): void {
    this.hasNeeds ||= need.kind !== 'contested';
    switch (need.kind) {
      case 'overlap':
      case 'contested':
        this.doubts[need.kind].add(this.copy.schemaOf(need.node));
        break;
      case 'kind':
      case 'alternative':
      case 'branch':
      case 'property':
      case 'item':
        this.grower.add(need);
        break;
      default:
        this.relaxer.apply(need);
    }
  }

  private async write(): Promise<void> {
    const { copy, grower, doubts } = this;
    grower.writeParts();
    for (const schema of doubts.overlap) {
      loosen(schema);
      copy.widen(schema);
    }
    grower.writeAlternatives();
    if (this.hasContainers) for (const root of this.survey.roots) this.keepFree(root);
    this.settle();
    if (copy.widened.size === 0) return;
    const survey = await surveyOf(...(await this.reopen()), this.options.paths);
    for (const schema of batchMatches(() => findOverlaps(survey, copy.widened, doubts.contested))) loosen(schema);
    this.settle();
  }

  /** A root that lost its last constraint would pass for a blank one, and a later run would narrow its members. */
  private keepFree(root: SchemaNode): void {
    if (!isObject(root.origin.raw) || isUnconstrained(root)) return;
    const schema = this.copy.schemaOf(root);
    const isConstraint = (keyword: string): boolean => CONSTRAINTS.has(keyword) && !keyword.endsWith('nullable');
    if (![...schema.keys()].some(isConstraint)) schema.set('additionalProperties', true);
  }

  private settle(): void {
    const { copy, definitions } = this;
    if (!isObject(copy.root)) return;
    definitions.writeInto(copy.root);
    copy.mendReferences(definitions);
    definitions.writeInto(copy.root);
  }

  /** The working copy in a graph of its own. Its warnings were given for the original. */
  private async reopen(): Promise<[SchemaGraph, SchemaFile]> {
    const { document, diskPath, url } = this.survey.file;
    const graph = new SchemaGraph({ ...this.options.graph, warn: () => {} });
    return [graph, await graph.add(documentOf(this.copy.root, document.source.name), diskPath ?? url)];
  }

  private rejectionAmong(samples: readonly Value[]): string | undefined {
    const { validator, survey } = this;
    for (const root of survey.roots) {
      const rejected = samples.find((sample) => !validator.accepts(root, sample));
      if (rejected === undefined) continue;
      const [{ path, message }] = validator.errors(root, rejected);
      return `at ${describePointer(path)} of a sample, ${message}`;
    }
    return undefined;
  }
}

async function surveyOf(graph: SchemaGraph, file: SchemaFile, paths: readonly Path[]): Promise<Survey> {
  const roots: SchemaNode[] = await Promise.all(paths.map((path) => graph.link(file, path)));
  return new Survey(file, roots);
}
