import type { IncomingMessage, ServerResponse } from 'node:http';
import { checkArgument } from '../api/arguments.ts';
import type { SchemaSource } from '../api/schema.ts';
import { hasNoBody, splitTarget } from '../core/openapi/messages.ts';
import { Bytes } from '../core/platform/platform.ts';
import { ClientGone, type Incoming, Refused, type Reply, refusal, tooSlow } from './exchange.ts';
import { Application } from './handlers/application.ts';
import { withDeadline } from './limits.ts';
import { loadApi } from './load.ts';
import { internalError, joinNotes, logLine, streamFailure } from './log.ts';
import { appIncoming, mountedUrl } from './mounted.ts';
import { serveRequest } from './node-http.ts';
import { type CreateHandlerOptions, checkHandlerOptions } from './options.ts';
import { answer, type Service, serviceOf } from './service.ts';
import { discard, isSource, type Source, sourceOf, webStreamOf } from './streams.ts';

/** Answers a Fetch `Request`, as Hono, Deno, Bun and Cloudflare Workers pass one. */
export interface RequestHandler {
  (request: Request): Promise<Response>;
  /** Answers the request of `node:http`, Express or Fastify. With `next`, a path that the API lacks is left to it. */
  readonly listener: (request: object, response: object, next?: () => void) => void;
  /** Runs the hook `stop`. */
  close(): Promise<void>;
}

async function readAll(source: Source | undefined, limit: number): ReturnType<Incoming['readBody']> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let chunk = await source?.next(); chunk; chunk = await source?.next()) {
      size += chunk.length;
      if (size > limit) {
        source?.cancel();
        return undefined;
      }
      chunks.push(chunk);
    }
  } catch {
    throw new ClientGone();
  }
  return { body: Bytes.concat(chunks) };
}

function incomingOf(request: Request, milliseconds: number): Incoming {
  const { origin, pathname, search } = new URL(request.url);
  const streamBody = (): Source | undefined => (request.body ? sourceOf<Uint8Array>(request.body) : undefined);
  return {
    method: request.method,
    target: pathname + search,
    headers: new Map(request.headers),
    headerList: () => [...request.headers],
    streamBody,
    async readBody(limit) {
      const source = streamBody();
      const read = await withDeadline<Awaited<ReturnType<typeof readAll>> | null>(
        readAll(source, limit),
        milliseconds,
        () => null,
      );
      if (read !== null) return read;
      source?.cancel();
      throw new Refused(tooSlow());
    },
    onAbort(listener) {
      if (request.signal.aborted) listener();
      else request.signal.addEventListener('abort', listener, { once: true });
    },
    origin: () => origin,
  };
}

/** `onEnd` is called when the body has been handed over or has ended. */
function responseOf(
  { status, headers, body, validJson }: Reply,
  incoming: Incoming,
  milliseconds: number,
  onEnd: () => void,
): Response {
  const isEmpty = incoming.method === 'HEAD' || hasNoBody(status);
  const init = { status, headers: headers.map(([name, value]): [string, string] => [name, value]) };
  if (isEmpty || !isSource(body)) {
    const response = new Response(isEmpty ? undefined : (validJson ?? (body as Uint8Array | undefined)), init);
    discard(body);
    onEnd();
    return response;
  }
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasStalled = false;
  const cancel = (): void => {
    clearTimeout(timer);
    body.cancel();
  };
  // Only the host can close the connection of a client that reads nothing, but the source is released here.
  const awaitReader = (): void => {
    if (milliseconds === Infinity) return;
    timer = setTimeout(() => {
      hasStalled = true;
      body.cancel();
    }, milliseconds);
    timer.unref?.();
  };
  incoming.onAbort(cancel);
  const next = async (): Promise<Uint8Array | undefined> => {
    clearTimeout(timer);
    try {
      if (hasStalled) throw new Error('the client read nothing for too long');
      const chunk = await body.next();
      if (chunk) awaitReader();
      return chunk;
    } catch (error) {
      body.note = streamFailure(error, incoming);
      // Some servers send the message of a stream's error to the client.
      throw new Error('the response broke off');
    }
  };
  awaitReader();
  return new Response(webStreamOf({ next, cancel }, onEnd), init);
}

/**
 * Makes a function from `Request` to `Response` that does what `serve` does: it routes, authenticates, decodes and validates
 * each request, and calls the member of `handlers` that is named by the operation id. Without `handlers` it is a mock.
 * The description is a path, a URL, a value or the result of `loadSchema`. It rejects if the description is broken, an
 * operation has no handler, or a hook fails.
 */
export async function createHandler<State>(
  description: SchemaSource,
  handlers?: object,
  options: CreateHandlerOptions<State> = {},
): Promise<RequestHandler> {
  const checked = checkHandlerOptions(options);
  if (handlers)
    checkArgument('the handlers', handlers, { wanted: 'an object', accepts: (value) => Object(value) === value });
  const api = await loadApi(description, checked);
  const application = new Application(handlers ? [{ exports: handlers }] : [], checked.hooks);
  const whole = serviceOf(api, application, checked);
  const service: Service = checked.docs === false ? { ...whole, docs: undefined } : whole;
  await application.start();

  const report: Parameters<typeof serveRequest>[3] = (entry) => {
    if (entry.note && ((entry.status ?? 0) >= 500 || entry.hasBrokenOff)) checked.warn?.({ message: entry.note });
    checked.log?.(logLine(entry).trimEnd());
  };
  const handle = async (request: Request): Promise<Response> => {
    const start = performance.now();
    const incoming = incomingOf(request, service.milliseconds ?? Infinity);
    const respond = (reply: Reply): Response =>
      responseOf(reply, incoming, service.milliseconds ?? Infinity, () => {
        const { method, target } = incoming;
        const late = isSource(reply.body) ? reply.body.note : undefined;
        const outcome = { status: reply.status, note: joinNotes(reply.note, late), hasBrokenOff: late !== undefined };
        report({ method, target, ...outcome, milliseconds: performance.now() - start });
      });
    const reply = await answer(service, incoming).catch(() =>
      refusal(400, { in: 'body', pointer: '', message: 'the body could not be read to its end' }),
    );
    try {
      return respond(reply);
    } catch (error) {
      discard(reply.body);
      return respond(internalError(error, incoming));
    }
  };
  const listener: RequestHandler['listener'] = (appRequest, appResponse, next) => {
    const [request, response] = [appRequest as IncomingMessage, appResponse as ServerResponse];
    const { url, isKnown } = mountedUrl(api, request);
    if (next && !isKnown && !service.docs?.has(splitTarget(url)[0])) return next();
    serveRequest(service, appIncoming(request, response, url, service.milliseconds), response, report);
  };
  return Object.assign(handle, { listener, close: () => application.stop() });
}
