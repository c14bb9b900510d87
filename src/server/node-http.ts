// Requests and replies as `node:http` carries them. This file takes only types from Node.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { appendHeader, hasNoBody } from '../core/openapi/messages.ts';
import { Bytes } from '../core/platform/platform.ts';
import { ClientGone, type Header, type Incoming, Refused, type Reply, tooSlow } from './exchange.ts';
import { internalError, joinNotes, type LogEntry, streamFailure } from './log.ts';
import { answer, type Service } from './service.ts';
import { discard, isSource, type Source } from './streams.ts';

/** A body of this size fits in the buffers of a socket, so a client that does not read it holds nothing of ours. */
const SMALL_BODY = 16 * 1024;

export interface IncomingOptions {
  /** The URL, where it is not the request's own. */
  readonly url?: string;
  /** How long a body may take to arrive. */
  readonly milliseconds?: number;
  /** Is called before the body is first read. */
  readonly onRead?: () => void;
  /** Whether no other code waits for the request's events, as the middlewares of an app may. */
  readonly isSoleReader?: boolean;
}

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

function readBody(request: IncomingMessage, limit: number, milliseconds: number): ReturnType<Incoming['readBody']> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const timer = milliseconds < Infinity ? setTimeout(() => reject(new Refused(tooSlow())), milliseconds) : undefined;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else {
        chunks.length = 0;
        resolve(undefined);
      }
    });
    request.on('end', () => resolve({ body: chunks.length === 1 ? chunks[0] : Bytes.concat(chunks) }));
    request.on('close', () => {
      clearTimeout(timer);
      if (!request.readableEnded) reject(new ClientGone());
    });
  });
}

/** Promises that one of some events has come. */
function eventOf(emitter: NodeJS.EventEmitter, ...names: string[]): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      for (const name of names) emitter.off(name, done);
      resolve();
    };
    for (const name of names) emitter.on(name, done);
  });
}

function streamBody(request: IncomingMessage, response: ServerResponse, onRead?: () => void): Source {
  let isCancelled = false;
  // What is left is read and dropped, so that a client which is still sending gets to read its answer.
  const cancel = (): void => {
    isCancelled = true;
    request.emit('readable');
    request.resume();
  };
  response.once('close', () => request.complete || cancel());
  return {
    cancel,
    async next() {
      onRead?.();
      for (;;) {
        if (isCancelled) throw new ClientGone();
        const chunk = request.read() as Buffer | null;
        if (chunk) return chunk;
        if (request.readableEnded) return undefined;
        if (request.destroyed) throw new ClientGone();
        await eventOf(request, 'readable', 'end', 'close');
      }
    },
  };
}

/** A request of `node:http` whose body has not been read. */
export class NodeIncoming implements Incoming {
  readonly method: string;
  readonly target: string;
  readonly headers = new Map<string, string>();
  private wasTaken = false;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly options: IncomingOptions = {},
  ) {
    const { rawHeaders } = request;
    const { headers } = this;
    this.method = request.method ?? 'GET';
    this.target = originForm(options.url ?? request.url ?? '/');
    for (let at = 0; at < rawHeaders.length; at += 2) appendHeader(headers, rawHeaders[at], rawHeaders[at + 1]);
    // A header that `Connection` names would pass the check and then not reach an upstream.
    const connection = headers.get('connection')?.toLowerCase();
    if (connection === undefined) return;
    for (const name of connection === 'keep-alive' ? [connection] : connection.split(/[\s,]+/)) {
      if (name !== 'content-length' && name !== 'transfer-encoding') headers.delete(name);
    }
  }

  /** Whether all of the body has come. Node says so only some time after its last byte. */
  get isComplete(): boolean {
    return this.wasTaken || this.request.complete || !announcesBody(this.headers);
  }

  headerList(): Header[] {
    return headerPairs(this.request.rawHeaders);
  }

  async readBody(limit: number): ReturnType<Incoming['readBody']> {
    const { request, headers, options } = this;
    if (!announcesBody(headers)) return {};
    const size = Number(headers.get('content-length'));
    // Node discards what is left unread, so that a client which is still sending gets to read its refusal.
    if (size > limit) return undefined;
    options.onRead?.();
    // A body that came with its head is there a moment later, and then needs no timer and no listeners.
    if (options.isSoleReader) await undefined;
    if (request.destroyed) throw new ClientGone();
    if (!options.isSoleReader || request.readableLength !== size)
      return readBody(request, limit, options.milliseconds ?? Infinity);
    const body = request.read() as Buffer;
    this.wasTaken = true;
    request.resume();
    return { body };
  }

  streamBody(): Source | undefined {
    return announcesBody(this.headers) ? streamBody(this.request, this.response, this.options.onRead) : undefined;
  }

  onAbort(listener: () => void): void {
    const { response } = this;
    if (response.destroyed && !response.writableFinished) listener();
    else response.once('close', () => response.writableFinished || listener());
  }

  origin(): string {
    const { host } = this.request.headers;
    return host && URL.canParse(`http://${host}`) ? new URL(`http://${host}`).origin : 'http://localhost';
  }
}

/** Answers a request, and reports how it went once the response has ended or the client has gone. */
export async function serveRequest(
  service: Service,
  incoming: Incoming,
  response: ServerResponse,
  report: (entry: LogEntry) => void,
  beforeWriting?: () => Promise<void>,
): Promise<void> {
  const start = performance.now();
  let reply: Reply | undefined;
  response.on('close', () => {
    const { method, target } = incoming;
    const status = response.headersSent ? response.statusCode : undefined;
    const late = isSource(reply?.body) ? reply.body.note : undefined;
    const note = joinNotes(reply?.note, late);
    report({ method, target, status, note, hasBrokenOff: late !== undefined, milliseconds: performance.now() - start });
  });
  try {
    reply = await answer(service, incoming);
    if (beforeWriting) await beforeWriting();
    if (response.headersSent || response.destroyed) discard(reply.body);
    else writeReply(response, reply, incoming, service.milliseconds);
  } catch (error) {
    discard(reply?.body);
    // What is left is a reply that Node refuses to write, such as a header with a line break in it.
    if (error instanceof ClientGone || response.headersSent) response.destroy();
    else {
      reply = internalError(error, incoming);
      writeReply(response, reply, incoming);
    }
  }
}

/** A client that reads nothing for `milliseconds` while there is something to send is disconnected. */
export function writeReply(
  response: ServerResponse,
  { status, headers, body, validJson }: Reply,
  incoming: Incoming,
  milliseconds = Infinity,
): void {
  const isStream = isSource(body);
  const size = validJson === undefined ? (isStream ? 0 : (body?.length ?? 0)) : Bytes.byteLength(validJson);
  // An empty answer to HEAD does not say how long that to GET would be.
  const isMeasured = !isStream && !hasNoBody(status) && (incoming.method !== 'HEAD' || size > 0);
  let length = isMeasured ? String(size) : undefined;
  const all: string[] = [];
  for (const [name, value] of headers) {
    if (name.length === 14 && name.toLowerCase() === 'content-length') length = value;
    else all.push(name, value);
  }
  // After a length, Node decodes `Content-Disposition` and then refuses a file name that is not ASCII.
  if (length !== undefined) all.push('Content-Length', length);
  // Beside headers that were set earlier, as Express does, `writeHead` keeps only the last of a repeated one.
  if (response.getHeaderNames().length > 0) {
    for (const [name, value] of headerPairs(all)) response.appendHeader(name, value);
    response.writeHead(status);
  } else response.writeHead(status, all);
  if (milliseconds < Infinity && (isStream || size > SMALL_BODY)) response.on('timeout', () => response.destroy());
  if (isStream && incoming.method !== 'HEAD' && !hasNoBody(status)) {
    pump(body, response, incoming, milliseconds);
    return;
  }
  discard(body);
  if (size > SMALL_BODY) limitIdleTime(response, milliseconds);
  response.end(isStream ? undefined : (validJson ?? body));
}

function limitIdleTime({ socket }: ServerResponse, milliseconds: number, isWaiting = true): void {
  if (milliseconds < Infinity) socket?.setTimeout(isWaiting ? milliseconds : 0);
}

async function pump(body: Source, response: ServerResponse, incoming: Incoming, milliseconds: number): Promise<void> {
  response.once('close', () => response.writableEnded || body.cancel());
  response.strictContentLength = true;
  // A write sends the bytes of the headers as they are.
  response.write(Bytes.alloc(0));
  response.flushHeaders();
  try {
    for (let chunk = await body.next(); chunk; chunk = await body.next()) {
      if (response.destroyed) return;
      if (response.write(chunk)) continue;
      limitIdleTime(response, milliseconds);
      await eventOf(response, 'drain', 'close');
      if (response.destroyed) return;
      limitIdleTime(response, milliseconds, false);
    }
    limitIdleTime(response, milliseconds);
    response.end();
  } catch (error) {
    if (response.destroyed) return;
    body.note = streamFailure(error, incoming);
    // The status is out, so closing the connection before the end of the body is the only way to tell the client.
    limitIdleTime(response, milliseconds);
    // Node 24 holds the latest chunks back until the next turn, and they should reach the client first.
    setImmediate(() => (response.socket ? response.socket.destroySoon() : response.destroy()));
  }
}
