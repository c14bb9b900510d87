import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { appendHeader, hasNoBody } from '../core/openapi/messages.ts';
import { ClientGone, type Header, headerOf, type Incoming, type Reply } from './exchange.ts';

export function headerPairs(raw: readonly string[]): Header[] {
  const pairs: Header[] = [];
  for (let at = 0; at < raw.length; at += 2) pairs.push([raw[at], raw[at + 1]]);
  return pairs;
}

/** A request line may hold a whole URL. Its host counts for nothing, as that in `Host` does. */
export function originForm(url: string): string {
  if (url.startsWith('/')) return url;
  const rest = url.replace(/^[a-z][\w+.-]*:\/\/[^/?]*/i, '');
  return rest === url || rest.startsWith('/') ? rest : `/${rest}`;
}

export function announcesBody(headers: ReadonlyMap<string, string>): boolean {
  return headers.has('transfer-encoding') || Number(headers.get('content-length') ?? 0) > 0;
}

function readBody(
  request: IncomingMessage,
  headers: ReadonlyMap<string, string>,
  limit: number,
): ReturnType<Incoming['readBody']> {
  if (!announcesBody(headers)) return Promise.resolve({});
  // Node discards what is left unread, so that a client which is still sending gets to read its refusal.
  if (Number(headers.get('content-length')) > limit) return Promise.resolve(undefined);
  if (request.destroyed) return Promise.reject(new ClientGone());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else {
        chunks.length = 0;
        resolve(undefined);
      }
    });
    request.on('end', () => resolve({ body: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks) }));
    request.on('close', () => {
      if (!request.readableEnded) reject(new ClientGone());
    });
  });
}

export function incomingOf(request: IncomingMessage, response: ServerResponse, url = request.url ?? '/'): Incoming {
  const all = headerPairs(request.rawHeaders);
  const headers = new Map<string, string>();
  for (const [name, value] of all) appendHeader(headers, name, value);
  // A header that `Connection` names would pass the check and then not reach an upstream.
  for (const name of headers
    .get('connection')
    ?.toLowerCase()
    .split(/[\s,]+/) ?? []) {
    if (name !== 'content-length' && name !== 'transfer-encoding') headers.delete(name);
  }
  return {
    method: request.method ?? 'GET',
    target: originForm(url),
    headers,
    headerList: () => all,
    readBody: (limit) => readBody(request, headers, limit),
    onAbort: (listener) => {
      response.once('close', () => response.writableFinished || listener());
    },
    origin: () => {
      const stated = `http://${request.headers.host}`;
      return request.headers.host && URL.canParse(stated) ? new URL(stated).origin : 'http://localhost';
    },
  };
}

export function writeReply(response: ServerResponse, { status, headers, body }: Reply): void {
  const isStream = body instanceof Readable;
  // An empty answer to HEAD does not say how long that to GET would be.
  const isMeasured = !isStream && !hasNoBody(status) && (response.req.method !== 'HEAD' || Boolean(body?.length));
  const length = headerOf(headers, 'content-length') ?? (isMeasured ? String(body?.length ?? 0) : undefined);
  // After a length, Node decodes `Content-Disposition` and then refuses a file name that is not ASCII.
  const all = headers.filter(([name]) => name.toLowerCase() !== 'content-length');
  if (length !== undefined) all.push(['Content-Length', length]);
  // Beside headers that were set earlier, as Express does, `writeHead` keeps only the last of a repeated one.
  if (response.getHeaderNames().length > 0) {
    for (const [name, value] of all) response.appendHeader(name, value);
    response.writeHead(status);
  } else response.writeHead(status, all as [string, string][]);
  if (!isStream) {
    response.end(body);
    return;
  }
  // A write sends the bytes of the headers as they are, but does nothing where there can be no body, as for HEAD.
  response.write(Buffer.alloc(0));
  response.flushHeaders();
  // A failure on either side destroys the other, which is all that can be done once the status is out.
  pipeline(body, response, () => {});
}
