// A request inside another framework's app: it may be mounted under a path, and a body parser may have read its body.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { ValueConverter } from '../api/values.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { encodePairs, joinPairs, type NamedText } from '../core/openapi/encode-styles.ts';
import { essenceOf, isJsonType, isUrlEncodedType } from '../core/openapi/media-types.ts';
import { splitTarget } from '../core/openapi/messages.ts';
import { type BodyPart, writeMultipart } from '../core/openapi/multipart.ts';
import { percentEncode } from '../core/openapi/percent.ts';
import { attempt } from '../core/openapi/reader.ts';
import { Bytes } from '../core/platform/platform.ts';
import { isArray, isObject, isScalar, type Value } from '../core/value/value.ts';
import { type Incoming, problem, Refused, refusal } from './exchange.ts';
import type { ServedApi } from './load.ts';
import { announcesBody, NodeIncoming, originForm } from './node-http.ts';
import { sourceOf } from './streams.ts';

/** A file as multer leaves it, in memory or on disk. */
interface ParsedFile {
  readonly fieldname?: string;
  readonly originalname?: string;
  readonly mimetype?: string;
  readonly size?: number;
  readonly buffer?: Buffer;
  readonly path?: string;
}

export interface AppRequest extends IncomingMessage {
  body?: unknown;
  originalUrl?: string;
  file?: ParsedFile;
  files?: ParsedFile[] | Record<string, ParsedFile | ParsedFile[]>;
}

/** Express takes the path at which a middleware is mounted out of `url`, but the description may count it in. */
export function mountedUrl(
  { router }: ServedApi,
  { url = '/', originalUrl = url }: AppRequest,
): { url: string; isKnown: boolean } {
  const isKnown = (one: string): boolean => router.match(splitTarget(originForm(one))[0]).length > 0;
  return originalUrl !== url && isKnown(originalUrl)
    ? { url: originalUrl, isKnown: true }
    : { url, isKnown: isKnown(url) };
}

export function wasRead(request: IncomingMessage, { headers }: Incoming): boolean {
  return announcesBody(headers) && request.readableEnded;
}

/** A parser of forms leaves every value a string, so the form is written again for the schema to give the types. */
function formPairs(form: Value | undefined, escaped: (text: string) => string): NamedText[] {
  return (isObject(form) ? [...form] : []).flatMap(([name, value]) => {
    const style = isScalar(value) || (isArray(value) && value.every(isScalar)) ? 'form' : 'deepObject';
    return encodePairs({ name, style, explode: true, allowReserved: false, schema: undefined }, value, escaped);
  });
}

function misplaced(what: string): Refused {
  const note = `an earlier middleware has read ${what}; mount json-knife before it`;
  return new Refused(
    problem(500, "the server's set-up keeps this body from being checked; its log says why", { note }),
  );
}

/** Returns undefined if the files together have more than `limit` bytes. */
function fileParts({ file, files }: AppRequest, limit: number): BodyPart[] | undefined {
  const all = [file ?? [], ...Object.values(files ?? {})].flat() as ParsedFile[];
  if (all.reduce((sum, { size = 0 }) => sum + size, 0) > limit) return undefined;
  return all.map(({ fieldname: name, originalname: filename = '', mimetype: contentType, buffer, path }) => {
    const fs = buffer ? undefined : process.getBuiltinModule('node:fs');
    const bytes = buffer ?? (path !== undefined && fs?.existsSync(path) ? fs.readFileSync(path) : undefined);
    if (name === undefined || !bytes) throw misplaced('the files of a multipart body, and kept them out of reach');
    return { name, filename, contentType, bytes };
  });
}

/** Returns the request with its body, which an earlier middleware may have read and decompressed. */
export function appIncoming(
  request: AppRequest,
  response: ServerResponse,
  url: string,
  milliseconds?: number,
): Incoming {
  const incoming = new NodeIncoming(request, response, { url, milliseconds });
  if (!wasRead(request, incoming)) return incoming;
  const { body: parsed } = request;
  const headers = new Map(incoming.headers);
  if (headers.has('content-encoding')) headers.set('content-encoding', 'identity');
  const contentType = headers.get('content-type') ?? '';
  // Text that has been decoded is written again as UTF-8.
  if (contentType !== '' && !(parsed instanceof Uint8Array)) {
    headers.set('content-type', contentType.replace(/(;\s*charset=)(?!"?utf-8)[^;]*/i, '$1utf-8'));
  }
  const isBytes = parsed instanceof Uint8Array || (typeof parsed === 'string' && !isJsonType(contentType));
  const readBody: Incoming['readBody'] = async (limit) => {
    // A parser makes `{}` of a chunked body that turns out to be empty.
    if (headers.has('transfer-encoding') && !request.readableDidRead) return {};
    if (parsed === undefined) throw misplaced('the body, and left nothing in request.body');
    if (isBytes) return { body: Bytes.from(parsed as string) };
    const value = attempt(() => new ValueConverter().take(parsed));
    if (value instanceof JsonKnifeError) {
      throw new Refused(refusal(400, { in: 'body', pointer: value.pointer ?? '', message: value.message }));
    }
    if (isUrlEncodedType(contentType) && isObject(value))
      return { body: Bytes.from(joinPairs(formPairs(value, percentEncode))) };
    if (essenceOf(contentType) !== 'multipart/form-data') return { decodedBody: value };
    const files = fileParts(request, limit);
    if (!files) return undefined;
    const fields = formPairs(value, String).map(([name, text]) => ({ name, bytes: Bytes.from(text) }));
    const { boundary, bytes } = writeMultipart([...fields, ...files]);
    headers.set('content-type', `multipart/form-data; boundary=${boundary}`);
    return { body: bytes };
  };
  const streamBody: Incoming['streamBody'] = () => {
    if (!isBytes) throw misplaced('a body that its handler takes as a stream');
    return sourceOf(new Blob([parsed as string]).stream());
  };
  return Object.assign(incoming, { headers, readBody, streamBody });
}
