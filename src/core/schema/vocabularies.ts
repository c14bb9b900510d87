import { JsonKnifeError } from '../diagnostics/error.ts';
import { type Dialect, isAtLeast } from './dialect.ts';
import type { Resource, SchemaLocation } from './location.ts';

const KNOWN_VOCABULARY =
  /^https:\/\/(?:json-schema\.org\/draft\/[\d-]+|spec\.openapis\.org\/oas\/[\d.]+)\/vocab\/(.+)$/;

/** The dialect that a custom meta-schema defines. `mention` is the `$schema` that names it. */
export function customDialect(meta: Resource, mention: SchemaLocation): Dialect {
  const listed = meta.root.child('$vocabulary');
  if (!listed || !isAtLeast(meta.dialect, '2019-09')) return meta.dialect;
  const vocabularies = new Set<string>();
  for (const entry of listed.members()) {
    const name = KNOWN_VOCABULARY.exec(entry.key)?.[1];
    if (name === 'format' && entry.raw === true) vocabularies.add('format-assertion');
    else if (name !== undefined) vocabularies.add(name);
    else if (entry.raw === true) {
      throw new JsonKnifeError(`the meta-schema requires the unknown vocabulary ${entry.key}`, {
        place: mention.place(),
      });
    }
  }
  return { draft: meta.dialect.draft, vocabularies };
}
