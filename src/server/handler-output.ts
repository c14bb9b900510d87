import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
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
import { type Header, headerOf, problem, type Reply, STATUS_MEMBER } from './exchange.ts';
import type { ServedApi } from './load.ts';

async function responseReply(response: Response): Promise<Reply> {
  const { status, body } = response;
  const headers = [...response.headers].filter(([name]) => name !== 'content-length' && name !== 'transfer-encoding');
  if (!body) return { status, headers };
  const isWhole = isJsonType(headerOf(headers, 'content-type') ?? '');
  return {
    status,
    headers,
    body: isWhole ? Buffer.from(await response.arrayBuffer()) : Readable.fromWeb(body as ReadableStream),
  };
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
  if (result instanceof Uint8Array || result instanceof Blob) {
    const own = (result instanceof Blob && result.type) || 'application/octet-stream';
    const body = result instanceof Blob ? Buffer.from(await result.arrayBuffer()) : result;
    return { status, headers: [['Content-Type', chosen ? concreteType(chosen.media.name, own) : own]], body };
  }
  const value = new ValueConverter().take(result);
  if (!chosen) return { status, headers: [['Content-Type', 'application/json']], body: Buffer.from(stringify(value)) };
  const { contentType, bytes } = encodeBody(chosen.media, chosen.contentType, value);
  return { status, headers: [['Content-Type', contentType]], body: bytes };
}

/**
 * The response for a thrown error whose `status` is declared. Its body is the error's `body`, else the declared
 * properties taken from the error if that meets the schema, else a problem with the error's message.
 */
export function declaredError({ checker }: ServedApi, operation: Operation, thrown: unknown): Reply | undefined {
  const error = Object(thrown) as Readonly<Record<string, unknown>>;
  const { status } = error;
  if (typeof status !== 'number' || !Number.isInteger(status) || status < 300 || status > 599) return undefined;
  const described = responseFor(operation, String(status));
  // `default` covers every status, but does not make the message of a failure in some library fit to be shown.
  if (!described || (described.status === 'default' && status >= 500 && error.body === undefined)) return undefined;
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
