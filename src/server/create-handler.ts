import { Readable } from 'node:stream';
import { BOOLEAN, checkOptions, FUNCTION } from '../api/arguments.ts';
import type { SchemaSource } from '../api/schema.ts';
import { hasNoBody } from '../core/openapi/messages.ts';
import { Docs } from './docs.ts';
import { ClientGone, type Incoming, type Reply, refusal } from './exchange.ts';
import { handlerResponder } from './handlers.ts';
import { loadApi } from './load.ts';
import { logLine } from './log.ts';
import { mockResponder } from './mock.ts';
import { SERVER_RULES, type ServerOptions } from './options.ts';
import { answer, type Service } from './service.ts';

export interface CreateHandlerOptions extends ServerOptions {
  /** Allows browsers from other origins. */
  readonly cors?: boolean;
  /** Serves Swagger UI at `/docs` and the bundled description at `/openapi.json`, unless this is false. */
  readonly docs?: boolean;
  /** Answers 500 in place of a handler's response that breaks the description. */
  readonly enforce?: boolean;
  /** Receives one line for each request, with the cause of any failure. */
  readonly log?: (line: string) => void;
}

async function readBody({ body }: Request, limit: number): ReturnType<Incoming['readBody']> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of body ?? []) {
      size += chunk.length;
      if (size > limit) return undefined;
      chunks.push(chunk);
    }
  } catch {
    throw new ClientGone();
  }
  return { body: Buffer.concat(chunks) };
}

function incomingOf(request: Request): Incoming {
  const { origin, pathname, search } = new URL(request.url);
  return {
    method: request.method,
    target: pathname + search,
    headers: new Map(request.headers),
    headerList: () => [...request.headers],
    readBody: (limit) => readBody(request, limit),
    onAbort: (listener) => request.signal.addEventListener('abort', listener, { once: true }),
    origin: () => origin,
  };
}

function responseOf({ status, headers, body }: Reply, method: string): Response {
  const isEmpty = method === 'HEAD' || hasNoBody(status);
  if (isEmpty && body instanceof Readable) body.destroy();
  const content = isEmpty ? undefined : body instanceof Readable ? (Readable.toWeb(body) as ReadableStream) : body;
  return new Response(content, { status, headers: headers.map(([name, value]) => [name, value]) });
}

/**
 * Makes a function from `Request` to `Response` that does what `serve` does: it routes, decodes and validates each
 * request, and calls the member of `handlers` that is named by the operation id. Without `handlers` it is a mock.
 * The description is a path, a URL, a value or the result of `loadSchema`. It rejects if the description is broken
 * or an operation has no handler.
 */
export async function createHandler(
  description: SchemaSource,
  handlers?: object,
  options: CreateHandlerOptions = {},
): Promise<(request: Request) => Promise<Response>> {
  const rules = { ...SERVER_RULES, cors: BOOLEAN, docs: BOOLEAN, enforce: BOOLEAN, log: FUNCTION };
  const api = await loadApi(description, checkOptions('createHandler', options, rules));
  const service: Service = {
    api,
    respond: handlers ? handlerResponder(api, handlers, options) : mockResponder(api),
    docs: options.docs === false ? undefined : new Docs(api),
    cors: options.cors,
  };
  return async (request) => {
    const start = performance.now();
    const incoming = incomingOf(request);
    const reply = await answer(service, incoming).catch(() =>
      refusal(400, { in: 'body', pointer: '', message: 'the body could not be read to its end' }),
    );
    if (reply.status >= 500 && reply.note) options.warn?.({ message: reply.note });
    options.log?.(logLine({ ...incoming, ...reply, milliseconds: performance.now() - start }).trimEnd());
    return responseOf(reply, request.method);
  };
}
