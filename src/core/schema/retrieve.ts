import type { ReadOptions } from '../../node/input.ts';
import { loadDocument } from '../../node/load.ts';
import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Document } from '../formats/document.ts';

export async function readSchemaDocument(
  location: string,
  read: ReadOptions,
): Promise<{ document: Document; finalUrl?: string }> {
  const document = await loadDocument(location, read);
  if (document.isStream) {
    throw new JsonKnifeError('a schema must be one document, but this file is a stream', {
      place: { file: document.input.name },
    });
  }
  return { document, finalUrl: document.input.url };
}
