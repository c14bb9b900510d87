import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../core/diagnostics/url.ts';
import type { Format } from '../core/formats/document.ts';
import type { Load, Loaded } from '../core/schema/context.ts';
import { inputFromBytes, type ReadOptions } from './input.ts';
import { asOne, type LoadedDocument, loadDocument, parseDocuments, readAll } from './load.ts';
import { isFile } from './locations.ts';

export interface LoaderOptions {
  /** The format of the files that the user names. Those that they refer to tell their own. */
  readonly from?: Format;
  readonly strict?: boolean;
  readonly offline?: boolean;
}

/** Loads schemas from disk, stdin and the network. */
export function schemaLoader({ from, strict, offline }: LoaderOptions = {}): Load {
  return async ({ url, location, isNamed, mayBeAbsent, warn }) => {
    if (isUrl(url) && offline) {
      throw new JsonKnifeError(`${displayUrl(url)} is remote, and the network is not allowed`, {
        code: 'network',
        cliMessage: `${displayUrl(url)} is remote, and --offline forbids the network`,
      });
    }
    if (mayBeAbsent && !isUrl(url)) {
      if (!url.startsWith('file:')) throw new JsonKnifeError(`no schema has the id ${url}`, { code: 'not-found' });
      if (!isFile(location)) throw new JsonKnifeError(`there is no file ${location}`, { code: 'not-found' });
    }
    return readSchema(location, { from: isNamed ? from : undefined, strict, warn });
  };
}

export async function readSchema(location: string, read: ReadOptions): Promise<Loaded> {
  return onlyDocument(await loadDocument(location, read));
}

/** A schema whose text is in memory. The extension of `name` tells its format, or else the text does. */
export async function parseSchema(name: string, bytes: Buffer, read: ReadOptions): Promise<Loaded> {
  const input = await inputFromBytes(name, bytes, read);
  return onlyDocument(asOne(input, await parseDocuments(input, await readAll(input))));
}

function onlyDocument(document: LoadedDocument): Loaded {
  if (document.isStream) {
    throw new JsonKnifeError('a schema must be one document, but this file is a stream', {
      code: 'invalid-schema',
      place: { file: document.input.name },
    });
  }
  return { document, finalUrl: document.input.url };
}
