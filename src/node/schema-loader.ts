import { JsonKnifeError, type Warn } from '../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../core/diagnostics/url.ts';
import { formatOfName } from '../core/formats/detect.ts';
import type { Document } from '../core/formats/document.ts';
import { readDocument, type TextOptions } from '../core/formats/text.ts';
import type { Load, Loaded, LoadRequest } from '../core/schema/context.ts';
import type { CachedDownloads, CacheOptions } from './cache.ts';
import { loadDocument } from './load.ts';
import { isFile } from './locations.ts';

/** How the text of schemas is read. The files that a named one refers to take only `strict` and `yamlVersion`. */
export type SchemaTextOptions = Pick<TextOptions, 'format' | 'strict' | 'encoding' | 'yamlVersion' | 'document'>;

export interface LoaderOptions extends SchemaTextOptions, CacheOptions {}

/** Loads schemas from disk, stdin and the network. */
export function schemaLoader(options: LoaderOptions = {}): Load {
  let downloads: Promise<CachedDownloads> | undefined;
  return async (request) => {
    const { url, location, mayBeAbsent } = request;
    const text = textOptionsFor(request, options);
    if (isUrl(url)) {
      downloads ??= import('./cache.ts').then(({ CachedDownloads }) => new CachedDownloads(options));
      const { url: finalUrl, bytes, contentType } = await (await downloads).fetch(url, request.warn);
      const format = text.format ?? formatOfName(new URL(url).pathname) ?? formatOfName(new URL(finalUrl).pathname);
      return { ...parseSchema(displayUrl(url), bytes, { ...text, format, contentType }), finalUrl };
    }
    if (mayBeAbsent) {
      if (!url.startsWith('file:'))
        throw new JsonKnifeError(`no schema has the id ${displayUrl(url)}`, { code: 'not-found' });
      if (!isFile(location)) throw new JsonKnifeError(`there is no file ${location}`, { code: 'not-found' });
    }
    return readSchema(location, text);
  };
}

export function textOptionsFor({ isNamed, warn }: LoadRequest, options: SchemaTextOptions): TextOptions {
  const { format, strict, encoding, yamlVersion, document } = options;
  const common = { strict, yamlVersion, warn };
  return isNamed ? { ...common, format, encoding, document } : common;
}

export async function readSchema(
  location: string,
  options: SchemaTextOptions & { readonly warn?: Warn },
): Promise<Loaded> {
  const { format, yamlVersion, ...rest } = options;
  return onlyDocument(await loadDocument(location, { ...rest, from: format, 'yaml-version': yamlVersion }));
}

/** A schema whose text is in memory. */
export function parseSchema(name: string, content: string | Uint8Array, options: TextOptions): Loaded {
  return onlyDocument(readDocument(name, content, options));
}

function onlyDocument(document: Document & { readonly isStream: boolean }): Loaded {
  if (document.isStream) {
    throw new JsonKnifeError('a schema must be one document, but this file is a stream', {
      code: 'invalid-schema',
      place: { file: document.source.name },
    });
  }
  return { document };
}
