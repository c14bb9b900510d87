import { dirname, isAbsolute, join } from 'node:path';
import type { Input } from '../../node/input.ts';
import { JsonKnifeError, type Place } from '../diagnostics/error.ts';
import { isUrl } from '../diagnostics/url.ts';
import { type Document, placeOf } from '../formats/document.ts';
import { resolveUrl, splitFragment } from '../schema/location.ts';
import { isObject } from '../value/value.ts';

/** The schema that a document asks to be checked against. */
export interface SchemaMention {
  /** A path or URL. */
  readonly location: string;
  readonly fragment: string;
  place(): Place;
}

/** Not indented, so that a line inside a block scalar is never taken for one. */
const MODELINE = /^(#[ \t]*(?:yaml-language-server[ \t]*:.*?\$schema=|\$schema:[ \t]+))(\S+)/gm;

interface Modeline {
  readonly text: string;
  readonly offset: number;
}

function modelinesIn(yaml: string): Modeline[] {
  return Array.from(yaml.matchAll(MODELINE), (match) => ({ text: match[2], offset: match.index + match[1].length }));
}

/**
 * Finds the mentions in one input, whose documents must be asked about in order. A comment line holds for the
 * document that it stands in or before, and for the following ones until there is another such line.
 */
export function mentionFinder(input: Input): (document: Document) => SchemaMention | undefined {
  let upcoming: Modeline[] | undefined;
  let current: Modeline | undefined;
  return (document) => {
    const { value, source } = document;
    upcoming ??= input.format === 'yaml' ? modelinesIn(source.content.toString()).reverse() : [];
    const end = (): number => (value === null && !current ? Infinity : document.layout().end);
    while (upcoming.length > 0 && upcoming[upcoming.length - 1].offset < end()) current = upcoming.pop();
    const modeline = current;
    if (modeline) return mentionOf(modeline.text, input, () => source.place(modeline.offset));
    const stated = isObject(value) ? value.get('$schema') : undefined;
    return typeof stated === 'string'
      ? mentionOf(stated, input, () => placeOf(document, ['$schema'], 'value'))
      : undefined;
  };
}

function mentionOf(text: string, input: Input, place: () => Place): SchemaMention {
  const [address, fragment] = splitFragment(text);
  if (input.url === undefined) {
    const location = URL.canParse(address) || isAbsolute(address) ? address : join(dirname(input.name), address);
    return { location: location === '-' ? './-' : location, fragment, place };
  }
  const location = resolveUrl(address, input.url) ?? '';
  if (!isUrl(location)) throw new JsonKnifeError('a remote document may not name a local schema', { place: place() });
  return { location, fragment, place };
}
