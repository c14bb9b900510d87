import { stepCounter } from '../diagnostics/reporter.ts';
import { DEFAULT_DIALECT, type Draft, META_SCHEMA_URLS } from '../schema/dialect.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import { conventionsOf } from './conventions.ts';
import { Definitions } from './definitions.ts';
import type { InferSettings } from './options.ts';
import { SchemaWriter } from './schema-writer.ts';
import type { SampleSink } from './sink.ts';
import { SampleStatistics } from './statistics.ts';

/** Builds a schema from samples alone. */
export class Inference implements SampleSink {
  readonly statistics: SampleStatistics;
  private readonly step: () => void;

  constructor(
    private readonly options: InferSettings = {},
    private readonly draft?: Draft,
  ) {
    this.step = stepCounter(options.progress);
    this.statistics = new SampleStatistics(options);
    // A place for definitions that cannot be used is refused before any sample is read.
    definitionsFor(options);
  }

  add(samples: readonly Value[]): undefined {
    for (const sample of samples) this.statistics.add(sample, this.step);
  }

  /** Call once, after the last sample. */
  finish(): Value {
    return writeSchema(this.statistics, this.options, this.draft);
  }
}

function definitionsFor(options: InferSettings): Definitions {
  return new Definitions(new Map(), options.definitions ?? ['definitions']);
}

/** The schema of a whole file for some statistics. */
export function writeSchema(statistics: SampleStatistics, options: InferSettings, draft?: Draft): Value {
  const definitions = definitionsFor(options);
  const conventions = conventionsOf(draft ? { draft } : DEFAULT_DIALECT, options);
  const schema = new SchemaWriter(options, conventions, definitions).inline(statistics, []);
  definitions.writeInto(schema);
  return draft ? withDraft(schema, draft) : schema;
}

/** The schema with `$schema` first, unless it names a draft already. */
export function withDraft(schema: ObjectValue, draft: Draft): ObjectValue {
  return schema.has('$schema') ? schema : new Map([['$schema', META_SCHEMA_URLS[draft]], ...schema]);
}
