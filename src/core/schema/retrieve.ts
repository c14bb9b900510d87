import type { Document } from '../formats/document.ts';
import { loadDocument } from '../io/load.ts';
import { Failure } from '../report/failure.ts';

export async function readSchemaDocument(location: string): Promise<{ document: Document; finalUrl?: string }> {
  const document = await loadDocument(location);
  if (document.isStream) {
    throw new Failure('a schema must be one document, but this file is a stream', {
      place: { file: document.input.name },
    });
  }
  return { document, finalUrl: document.input.url };
}
