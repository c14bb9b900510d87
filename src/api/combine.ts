import { JsonKnifeError } from '../core/diagnostics/error.ts';
import type { Document } from '../core/formats/document.ts';
import { Combination } from '../core/infer/combine.ts';
import { documentOf } from '../core/schema/memory.ts';
import type { Value } from '../core/value/value.ts';
import { checkArgument, checkOptions, ITERABLE } from './arguments.ts';
import { INFER_RULES, type InferOptions, inferSettings } from './infer.ts';
import type { SchemaDocument } from './kinds.ts';
import { reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

/** What the parts state, such as `required` and `format`, is kept without an option. */
export type CombineOptions = Omit<InferOptions, 'ptrInData'>;

/** The schema for all the samples, from schemas that `infer` made of some of them each. */
export function combine<Given>(schemas: Iterable<Given>, options: CombineOptions = {}): SchemaDocument<[Given]> {
  const { ptrInData: _, ...rules } = INFER_RULES;
  checkOptions('combine', options, rules);
  checkArgument('the schemas', schemas, ITERABLE);
  const converter = new ValueConverter();
  const documents = Array.from(schemas, (schema, index) => documentOf(converter.take(schema), `schema ${index + 1}`));
  return converter.give(combineDocuments(documents, options));
}

export function combineDocuments(documents: readonly Document[], options: CombineOptions): Value {
  if (documents.length === 0) throw new JsonKnifeError('there is no schema to combine', { code: 'invalid-input' });
  const combination = new Combination(inferSettings(options), reporterOf(options).warn);
  for (const document of documents) combination.add(document);
  return combination.finish(options.draft);
}
