import type { Document } from '../formats/document.ts';
import type { ReadOptions } from '../io/input.ts';
import { loadDocument } from '../io/load.ts';
import { Failure } from '../report/failure.ts';

export async function readSchemaDocument(
  location: string,
  read: ReadOptions,
): Promise<{ document: Document; finalUrl?: string }> {
  const document = await loadDocument(location, read);
  if (document.isStream) {
    throw new Failure('a schema must be one document, but this file is a stream', {
      place: { file: document.input.name },
    });
  }
  return { document, finalUrl: document.input.url };
}
