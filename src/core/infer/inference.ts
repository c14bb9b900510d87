import { DEFAULT_DIALECT, type Draft, META_SCHEMA_URLS } from '../schema/dialect.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import { Definitions } from './definitions.ts';
import { Describer } from './describer.ts';
import type { InferOptions } from './options.ts';
import type { SampleSink } from './samples.ts';
import { Shape } from './shape.ts';
import { spellingOf } from './spelling.ts';

/** Builds a schema from samples alone. */
export class Inference implements SampleSink {
  readonly shape: Shape;
  private readonly definitions: Definitions;

  constructor(
    private readonly options: InferOptions = {},
    private readonly draft?: Draft,
  ) {
    this.shape = new Shape(options);
    this.definitions = new Definitions(new Map(), options.definitions ?? ['definitions']);
  }

  add(samples: readonly Value[]): void {
    for (const sample of samples) this.shape.add(sample);
  }

  /** Call once, after the last sample. */
  finish(): Value {
    const { options, draft, definitions } = this;
    const spelling = spellingOf(draft ? { draft } : DEFAULT_DIALECT, options);
    const schema = new Describer(options, spelling, definitions).inline(this.shape, []);
    definitions.writeInto(schema);
    return draft ? withDraft(schema, draft) : schema;
  }
}

/** The schema with `$schema` first, unless it names a draft already. */
export function withDraft(schema: ObjectValue, draft: Draft): ObjectValue {
  return schema.has('$schema') ? schema : new Map([['$schema', META_SCHEMA_URLS[draft]], ...schema]);
}
