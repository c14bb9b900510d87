import { JsonKnifeError } from '../diagnostics/error.ts';
import { displayUrl } from '../diagnostics/url.ts';
import { nearest, quote } from '../diagnostics/words.ts';
import { type Document, layoutAt, placeOf } from '../formats/document.ts';
import { decodeFragment } from '../value/pointer.ts';
import { isObject, type ObjectValue } from '../value/value.ts';
import { pathWithin } from './paths.ts';

export type Redirection =
  { readonly kind: 'path'; readonly path: string } | { readonly kind: 'document'; readonly document: Document };

export interface UrlMapping {
  readonly prefix: string;
  readonly folder: string;
}

/** Where to read URLs from, in place of the network. */
export interface Redirections {
  readonly resolver?: ReadonlyMap<string, Redirection>;
  readonly mappings?: readonly UrlMapping[];
}

function normalise(url: string): string {
  return (URL.canParse(url) ? new URL(url).href : url).replace(/#$/, '');
}

/** The exact entry for a URL, or else its place under the longest prefix that it has. */
export function redirect(url: string, { resolver, mappings = [] }: Redirections): Redirection | undefined {
  const exact = resolver?.get(normalise(url));
  if (exact) return exact;
  const [mapping] = mappings
    .filter(({ prefix }) => url.startsWith(prefix))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  const path = mapping && pathWithin(mapping.folder, decodeFragment(url.slice(mapping.prefix.length)));
  return path === undefined ? undefined : { kind: 'path', path };
}

/** Reads `https://example.com/schemas/=vendor/schemas`. */
export function parseMapping(text: string): UrlMapping {
  const at = text.indexOf('=');
  if (at < 1 || at === text.length - 1) {
    throw new JsonKnifeError(`a mapping is written url-prefix=folder, not ${quote(displayUrl(text))}`, {
      code: 'usage',
      cliMessage: `--map takes <url-prefix=folder>, not ${quote(displayUrl(text))}`,
      hint: 'for example --map https://example.com/schemas/=vendor/schemas',
    });
  }
  return { prefix: normalise(text.slice(0, at)), folder: text.slice(at + 1) };
}

const SECTIONS = ['schemaData', 'schemaFiles'];

/** Reads `{"schemaData": {url: schema}, "schemaFiles": {url: path}}` from a file. `locate` finds the paths in it. */
export function readResolver(document: Document, locate: (path: string) => string): Map<string, Redirection> {
  const fail = (message: string, path: string[], hint?: string): JsonKnifeError =>
    new JsonKnifeError(message, { code: 'invalid-input', place: placeOf(document, path), hint });
  if (!isObject(document.value)) throw fail('a schema resolver is an object with "schemaData" or "schemaFiles"', []);
  const resolver = new Map<string, Redirection>();
  for (const [section, entries] of document.value) {
    if (section.startsWith('$')) continue;
    if (!SECTIONS.includes(section)) {
      const close = nearest(section, SECTIONS);
      throw fail(`a schema resolver has no ${quote(section)}`, [section], close && `did you mean ${quote(close)}?`);
    }
    if (!isObject(entries)) throw fail(`${quote(section)} must be an object with URLs for keys`, [section]);
    for (const [url, value] of entries as ObjectValue) {
      if (section === 'schemaData') {
        const part = { value, source: document.source, layout: () => layoutAt(document, [section, url]) };
        resolver.set(normalise(url), { kind: 'document', document: part });
      } else if (typeof value === 'string') {
        resolver.set(normalise(url), { kind: 'path', path: locate(value) });
      } else throw fail('this must be the path of a file', [section, url]);
    }
  }
  return resolver;
}
