import type { Document } from '../../formats/document.ts';
import type { DocumentStore } from '../document-store.ts';
import { readString } from '../fields.ts';
import type { SchemaLocation } from '../location.ts';
import { References } from '../references.ts';
import { type RegistryOptions, SchemaRegistry, type Translate } from '../registry.ts';
import { isTypeSchema } from './recognise.ts';
import { translateTypeSchema } from './translate.ts';

/** Reads TypeSchema files as JSON Schema. Imports are found as references are, in a registry that leaves them as written. */
export function typeSchemaReader(store: DocumentStore, options: RegistryOptions): Translate {
  return (document, { url, diskPath }): Document | undefined => {
    if (!isTypeSchema(document.value)) return undefined;
    const registry = new SchemaRegistry(store, options);
    const references = new References(registry, false, options.warn);
    const file = registry.add(document, url, { diskPath });
    const value = translateTypeSchema(
      registry.rootOf(file),
      (address) => references.resolve({ text: readString(address), location: address }) as SchemaLocation,
    );
    // Definitions and properties keep their paths, and so their positions.
    return { value, source: document.source, layout: () => document.layout() };
  };
}
