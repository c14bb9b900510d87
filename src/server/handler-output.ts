import { Readable } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import { ValueConverter } from '../api/values.ts';
import { stringify } from '../core/formats/json/write.ts';
import { encodeBody } from '../core/openapi/bodies.ts';
import { responseFor } from '../core/openapi/lookup.ts';
import { concreteType, isJsonType, negotiate } from '../core/openapi/media-types.ts';
import { hasNoBody } from '../core/openapi/messages.ts';
import type { Operation, ResponseSpec } from '../core/openapi/model.ts';
import { statusFor } from '../core/openapi/sample-messages.ts';
import { kindsOf } from '../core/openapi/value-kinds.ts';
import type { SchemaNode } from '../core/schema/node.ts';
import { successResponses } from './admit.ts';
import { endToEndHeaders, type Header, headerOf, problem, type Reply, STATUS_MEMBER } from './exchange.ts';
import type { ServedApi } from './load.ts';

/** The encodings that `fetch` undoes, though it leaves their header. */
const UNDONE_BY_FETCH = /^(?:(?:x-)?gzip|deflate|br)$/i;

async function responseReply(response: Response): Promise<Reply> {
  const { status, body } = response;
  const isFetched = response.url !== '';
  const isStale = ([name, value]: Header): boolean =>
    name === 'content-length' ||
    name === 'transfer-encoding' ||
    (isFetched && name === 'content-encoding' && UNDONE_BY_FETCH.test(value));
  const headers = (isFetched ? endToEndHeaders([...response.headers]) : [...response.headers]).filter(
    (header) => !isStale(header),
  );
  if (!body) return { status, headers };
  const isWhole = isJsonType(headerOf(headers, 'content-type') ?? '');
  return {
    status,
    headers,
    body: isWhole ? Buffer.from(await response.arrayBuffer()) : Readable.fromWeb(body as ReadableStream),
  };
}

/** The bytes that a result is or gives, if it is not a JSON value. */
async function bytesOf(result: unknown): Promise<Reply['body']> {
  if (result instanceof Uint8Array || result instanceof Readable) return result;
  if (result instanceof ReadableStream) return Readable.fromWeb(result);
  if (result instanceof ArrayBuffer) return Buffer.from(result);
  return result instanceof Blob ? Buffer.from(await result.arrayBuffer()) : undefined;
}

/** The response for what a handler returns. */
export async function resultReply(operation: Operation, result: unknown, accept: string | undefined): Promise<Reply> {
  if (result instanceof Response) return responseReply(result);
  const successes = successResponses(operation);
  const statusOf = (described: ResponseSpec | undefined, fallback: number): number =>
    described ? statusFor(operation, described) : fallback;
  if (result === undefined) {
    const empty = operation.responses.get('204') ?? successes.find(({ content }) => content.size === 0);
    return { status: statusOf(empty, 204), headers: [] };
  }
  const described = successes.find(({ content }) => negotiate(content, accept)) ?? successes[0];
  const status = statusOf(described, 200);
  if (hasNoBody(status)) return { status, headers: [] };
  const chosen = described && negotiate(described.content, accept);
  const body = await bytesOf(result);
  if (body) {
    const own = (result instanceof Blob && result.type) || 'application/octet-stream';
    return { status, headers: [['Content-Type', chosen ? concreteType(chosen.media.name, own) : own]], body };
  }
  const value = new ValueConverter().take(result);
  if (!chosen) return { status, headers: [['Content-Type', 'application/json']], body: Buffer.from(stringify(value)) };
  const { contentType, bytes } = encodeBody(chosen.media, chosen.contentType, value);
  return { status, headers: [['Content-Type', contentType]], body: bytes };
}

/**
 * The response for a thrown `Response` or error whose `status` is declared. Its body is the error's `body`, else the declared
 * properties taken from the error if that meets the schema, else a problem with the error's message.
 */
export async function thrownReply(
  { checker }: ServedApi,
  operation: Operation,
  thrown: unknown,
): Promise<Reply | undefined> {
  const error = Object(thrown) as Readonly<Record<string, unknown>>;
  const { status } = error;
  if (typeof status !== 'number' || !Number.isInteger(status) || status < 300 || status > 599) return undefined;
  const described = responseFor(operation, String(status));
  // `default` covers every status, but does not make the message of a failure in some library fit to be shown.
  if (!described || (described.status === 'default' && status >= 500 && error.body === undefined)) return undefined;
  if (thrown instanceof Response) return responseReply(thrown);
  const message = typeof error.message === 'string' ? error.message : undefined;
  const fallback = problem(status, message);
  const chosen = negotiate(described.content, undefined);
  if (hasNoBody(status)) return { status, headers: [] };
  if (!chosen) return fallback;
  const schema = checker.schemaOf(chosen.media, 'response');
  const { properties, types } = kindsOf(schema);
  const implied = (name: string, property: SchemaNode): unknown => {
    if (STATUS_MEMBER.test(name)) return kindsOf(property).types?.has('string') ? String(status) : status;
    return /^(?:message|error|detail|title|description|reason)$/i.test(name) ? message : undefined;
  };
  const own = (name: string): unknown => (name !== 'stack' && Object.hasOwn(error, name) ? error[name] : undefined);
  const built = Object.fromEntries(
    Array.from(properties, ([name, property]) => [name, own(name) ?? implied(name, property)]),
  );
  const body = error.body ?? (types?.has('string') ? message : properties.size > 0 ? built : undefined);
  if (body === undefined) return fallback;
  const value = new ValueConverter().take(body);
  if (error.body === undefined && schema && !checker.validator.accepts(schema, value)) return fallback;
  const { contentType, bytes } = encodeBody(chosen.media, chosen.contentType, value);
  const headers: Header[] = [['Content-Type', contentType]];
  return { status, headers, body: bytes };
}
