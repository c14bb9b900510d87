import { Source } from '../diagnostics/source.ts';
import type { Document, Layout } from '../formats/document.ts';
import { fromPlain } from '../value/plain.ts';

const NOWHERE: Layout = { start: 0, end: 0, children: () => undefined };

/** A document for a `Value` or plain value that was never text. All of it lies at line 1, column 1. */
export function documentOf(value: unknown, name = 'schema'): Document {
  return { value: fromPlain(value), source: new Source(name, ''), layout: () => NOWHERE };
}
