import { readFileSync } from 'node:fs';
import type { Document } from '../formats/document.ts';
import { documentOf } from './memory.ts';

export async function readSchemaDocument(location: string): Promise<{ document: Document; finalUrl?: string }> {
  return { document: documentOf(JSON.parse(readFileSync(location, 'utf8')), location) };
}
