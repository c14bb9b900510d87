import { type Diagnostic, JsonKnifeError } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { isObject } from '../value/value.ts';
import { type Dialect, dialectNamed, isAtLeast } from './dialect.ts';
import { placeOfAddress, type Resource, resolveUrl, type SchemaLocation, splitFragment } from './location.ts';
import type { SchemaFile } from './node.ts';
import { indexFile } from './resources.ts';

const KNOWN_VOCABULARY =
  /^https:\/\/(?:json-schema\.org\/draft\/[\d-]+|spec\.openapis\.org\/oas\/[\d.]+)\/vocab\/(.+)$/;

export interface StatedDialect {
  readonly dialect?: Dialect;
  /** The custom meta-schema that defines it. */
  readonly metaSchema?: SchemaFile;
  readonly warning?: Diagnostic;
}

type FindMetaSchema = (url: string, address: string, field: SchemaLocation) => Resource | JsonKnifeError | undefined;

/** What the `$schema` at the root of a file says. */
export function statedDialect(root: SchemaLocation, findMetaSchema: FindMetaSchema): StatedDialect {
  const field = isObject(root.raw) ? root.child('$schema') : undefined;
  if (typeof field?.raw !== 'string') return {};
  const standard = dialectNamed(field.raw);
  if (standard) return { dialect: standard };
  if (/json-schema\.org\/draft-0[0-3]\//.test(field.raw)) {
    throw new JsonKnifeError(`${quote(field.raw)} is older than draft 4, which is not supported`, {
      code: 'unsupported',
      place: field.place(),
    });
  }
  const [address] = splitFragment(field.raw);
  const url = resolveUrl(address, root.file.url);
  if (url === undefined || url === root.file.url) return {};
  root.ownResource = indexFile(root).get(root.file.url);
  const meta = findMetaSchema(url, address, field);
  if (!meta) return {};
  if (!(meta instanceof JsonKnifeError)) return { dialect: customDialect(meta, field), metaSchema: meta.root.file };
  const lead = `cannot read the meta-schema, so this is read as draft ${root.file.dialect.draft}: `;
  const cliMessage = meta.cliMessage && lead + meta.cliMessage;
  return { warning: { message: lead + meta.message, cliMessage, place: placeOfAddress(field) } };
}

/** The dialect that a custom meta-schema defines. `mention` is the `$schema` that names it. */
function customDialect(meta: Resource, mention: SchemaLocation): Dialect {
  const listed = meta.root.child('$vocabulary');
  if (!listed || !isAtLeast(meta.dialect, '2019-09')) return meta.dialect;
  const vocabularies = new Set<string>();
  for (const entry of listed.members()) {
    const name = KNOWN_VOCABULARY.exec(entry.key)?.[1];
    if (name === 'format' && entry.raw === true) vocabularies.add('format-assertion');
    else if (name !== undefined) vocabularies.add(name);
    else if (entry.raw === true) {
      throw new JsonKnifeError(`the meta-schema requires the unknown vocabulary ${entry.key}`, {
        code: 'unsupported',
        place: mention.place(),
      });
    }
  }
  return { draft: meta.dialect.draft, vocabularies };
}
