import type { IncomingMessage, ServerResponse } from 'node:http';
import { BOOLEAN, checkOptions } from '../api/arguments.ts';
import type { SchemaSource } from '../api/schema.ts';
import { ValueConverter } from '../api/values.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { encodePairs, joinPairs } from '../core/openapi/encode-styles.ts';
import { isJsonType, isUrlEncodedType } from '../core/openapi/media-types.ts';
import { splitTarget } from '../core/openapi/messages.ts';
import { percentEncode } from '../core/openapi/percent.ts';
import { attempt } from '../core/openapi/reader.ts';
import { isArray, isObject, isScalar, type Value } from '../core/value/value.ts';
import { admit, failureReply, refuseAccept } from './admit.ts';
import { ClientGone, type Incoming, type Reply, refusal } from './exchange.ts';
import { RequestDecoder } from './handler-input.ts';
import { loadApi } from './load.ts';
import { announcesBody, incomingOf, originForm, writeReply } from './node-http.ts';
import { SERVER_RULES, type ServerOptions } from './options.ts';

export interface MiddlewareOptions extends ServerOptions {
  /**
   * Passes on, unchecked, a request for a path that the description lacks, in place of answering 404. Express matches
   * paths in any case and with a final slash, so enable its `case sensitive routing` and `strict routing` with this.
   */
  readonly passUnknownPaths?: boolean;
}

/** What the middleware leaves in `request.openapi`. Values have their schema's types, and defaults are filled in. */
export interface DecodedRequest {
  readonly operationId: string | undefined;
  readonly path: Record<string, unknown>;
  readonly query: Record<string, unknown>;
  readonly header: Record<string, unknown>;
  readonly cookie: Record<string, unknown>;
  /** The same as `request.body`. */
  readonly body: unknown;
  /** The parameters and the members of the body in one object, as a handler gets them. */
  readonly input: Record<string, unknown>;
}

/** It takes the request and the response of `node:http`, or those of Express, which extend them. */
export type Middleware = (request: object, response: object, next: (error?: unknown) => void) => void;

interface AppRequest extends IncomingMessage {
  body?: unknown;
  originalUrl?: string;
  openapi?: DecodedRequest;
  /** Tells the body parsers of Express 4 that the body has been read. */
  _body?: boolean;
}

/** A parser of forms leaves every value a string, so the form is written again for the schema to give the types. */
function formBytes(form: ReadonlyMap<string, Value>): Buffer {
  const pairs = [...form].flatMap(([name, value]) => {
    const style = isScalar(value) || (isArray(value) && value.every(isScalar)) ? 'form' : 'deepObject';
    return encodePairs({ name, style, explode: true, allowReserved: false, schema: undefined }, value, percentEncode);
  });
  return Buffer.from(joinPairs(pairs));
}

/** The request with the body that an earlier middleware has read, and decompressed. */
function withParsedBody(incoming: Incoming, parsed: unknown): Incoming | Reply {
  const headers = new Map(incoming.headers);
  if (headers.has('content-encoding')) headers.set('content-encoding', 'identity');
  const contentType = headers.get('content-type') ?? '';
  // Text that has been decoded is written again as UTF-8.
  if (contentType !== '' && !(parsed instanceof Uint8Array))
    headers.set('content-type', contentType.replace(/(;\s*charset=)(?!"?utf-8)[^;]*/i, '$1utf-8'));
  const having = (body: Awaited<ReturnType<Incoming['readBody']>>): Incoming => ({
    ...incoming,
    headers,
    readBody: async () => body,
  });
  if (parsed instanceof Uint8Array || (typeof parsed === 'string' && !isJsonType(contentType))) {
    return having({ body: Buffer.from(parsed) });
  }
  const value = attempt(() => (parsed === undefined ? undefined : new ValueConverter().take(parsed)));
  if (value instanceof JsonKnifeError)
    return refusal(400, { in: 'body', pointer: value.pointer ?? '', message: value.message });
  return having(isUrlEncodedType(contentType) && isObject(value) ? { body: formBytes(value) } : { decodedBody: value });
}

/**
 * Makes a middleware for Express and `node:http` that routes, decodes and validates each request. It answers a bad
 * one with `application/problem+json`. For a good one it sets `request.body` and `request.openapi`, and calls `next`.
 * The description is a path, a URL, a value or the result of `loadSchema`. It rejects if the description is broken.
 */
export async function middleware(description: SchemaSource, options: MiddlewareOptions = {}): Promise<Middleware> {
  const rules = { ...SERVER_RULES, passUnknownPaths: BOOLEAN };
  const api = await loadApi(description, checkOptions('middleware', options, rules));
  const decoder = new RequestDecoder(api.checker);
  const isKnown = (url: string): boolean => api.router.match(splitTarget(originForm(url))[0]).length > 0;

  const refusalOf = async (request: AppRequest, unread: Incoming): Promise<Reply | undefined> => {
    const wasRead = announcesBody(unread.headers) && request.readableEnded;
    // A parser makes `{}` of a chunked body that turns out to be empty.
    const wasEmpty = unread.headers.has('transfer-encoding') && !request.readableDidRead;
    const incoming = wasRead ? withParsedBody(unread, wasEmpty ? undefined : request.body) : unread;
    const outcome = 'readBody' in incoming ? await admit(api, incoming) : incoming;
    if (!('checked' in outcome)) return outcome;
    const refused = refuseAccept(outcome);
    if (refused) return refused;
    const values = decoder.decode(outcome.checked, outcome.body);
    request.openapi = { operationId: outcome.checked.match.operation.id, ...values };
    if (values.body !== undefined) request.body = values.body;
    if (!wasRead && outcome.body) request._body = true;
    return undefined;
  };

  return (appRequest, appResponse, next) => {
    const [request, response] = [appRequest as AppRequest, appResponse as ServerResponse];
    // Express takes the path at which a middleware is mounted out of `url`, but the description may count it in.
    const { url = '/', originalUrl = url } = request;
    const chosen = originalUrl !== url && isKnown(originalUrl) ? originalUrl : url;
    if (options.passUnknownPaths && !isKnown(chosen)) return next();
    const incoming = incomingOf(request, response, chosen);
    refusalOf(request, incoming).then(
      (reply) => (reply ? writeReply(response, reply) : next()),
      (error) => {
        if (error instanceof ClientGone) return;
        const reply = failureReply(error, incoming);
        if (reply.note) options.warn?.({ message: reply.note });
        writeReply(response, reply);
      },
    );
  };
}
