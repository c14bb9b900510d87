// Turns what a function returns or throws into a response.

import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { stringify } from '../../core/formats/json/write.ts';
import { canEncode, encodeBody } from '../../core/openapi/bodies.ts';
import { itemWriter } from '../../core/openapi/body-formats.ts';
import { isProblemSchema, isServerFailure } from '../../core/openapi/contract.ts';
import { responseFor } from '../../core/openapi/lookup.ts';
import { isJsonType, negotiate } from '../../core/openapi/media-types.ts';
import { hasNoBody } from '../../core/openapi/messages.ts';
import type { Content, MediaType, Operation } from '../../core/openapi/model.ts';
import { statusFor } from '../../core/openapi/sample-messages.ts';
import { isEventStream } from '../../core/openapi/sequences.ts';
import { kindsOf } from '../../core/openapi/value-kinds.ts';
import { Bytes } from '../../core/platform/platform.ts';
import { notAcceptable } from '../admit.ts';
import { withDeclaredOnly } from '../check-reply.ts';
import { endToEndHeaders, type Header, headerOf, problem, type Reply } from '../exchange.ts';
import { inTurns, withDeadline } from '../limits.ts';
import type { ServedApi } from '../load.ts';
import { writeValidPlain } from '../plain-json.ts';
import { isAsyncIterable, isByteStream, type Source, sourceOf, startingWith } from '../streams.ts';
import { choose, isBinary, labelOf, responseOf, resultResponses, usualChoice } from './choices.ts';
import { impliedBody, membersOfError, typedResponse } from './errors.ts';
import { ItemEncoder, type ResultOptions, rawChunks } from './items.ts';
import { attachmentHeader, bodyOf, headersOf, isBytes } from './placed.ts';
import { declaredPart, type Members, resultValue } from './shapes.ts';

/** The encodings that `fetch` undoes, though it leaves their header. */
const UNDONE_BY_FETCH = /^(?:(?:x-)?gzip|deflate|br)$/i;
/** The status waits this long for a stream's first piece, so that a stream which fails at once gets its error's status. */
const FIRST_PIECE_MILLISECONDS = 250;
const LARGEST_BUFFERED_BLOB = 2 ** 20;
const JSON_HEADERS: readonly Header[] = [['Content-Type', 'application/json']];

function isResponse(value: unknown): value is Response {
  return (
    (typeof value === 'object' && value !== null && (value as Response)[Symbol.toStringTag as never] === 'Response') ||
    value instanceof Response
  );
}

export class ResultWriter {
  private readonly items: ItemEncoder;

  constructor(
    private readonly api: ServedApi,
    private readonly options: ResultOptions,
  ) {
    this.items = new ItemEncoder(api, options);
  }

  /** Returns the response for what a function has returned. */
  result(operation: Operation, result: unknown, asked: string | undefined): Reply | Promise<Reply> {
    const plain = this.plainReply(operation, result);
    if (plain) return plain;
    if (isResponse(result)) return this.passed(operation, result);
    const described = responseOf(operation, result, asked);
    const body = described ? bodyOf(described, result) : result;
    const status = described ? statusFor(operation, described) : body === undefined ? 204 : 200;
    const headers = described ? headersOf(described, result) : [];
    const content = described?.content ?? new Map();
    if (content.size > 1) headers.push(['Vary', 'Accept']);
    if (body === undefined || hasNoBody(status)) {
      if (isAsyncIterable(body)) sourceOf(body).cancel();
      return { status, headers };
    }
    const takesFirst = content.size > 1 && (asked ?? '*/*') === '*/*' && resultResponses(operation).isOrdered;
    const accept = takesFirst ? `${[...content.keys()][0]}, */*;q=0.5` : asked;
    if (isBytes(body) || isAsyncIterable(body)) return this.download({ status, headers }, content, body, accept);
    return inTurns(this.valueReply({ status, headers }, content, body, accept));
  }

  /** The quick way for the usual result: valid JSON data, in a response that can only be JSON. */
  private plainReply(operation: Operation, result: unknown): Reply | undefined {
    const { plain } = resultResponses(operation);
    const schema = plain && !this.options.declaredOnly && this.api.checker.link(plain.media, 'response');
    if (!schema || schema instanceof JsonKnifeError || kindsOf(schema).isBinary) return undefined;
    const text = writeValidPlain(this.api.checker.validator, schema, result);
    return text === undefined ? undefined : { status: plain.status, headers: JSON_HEADERS, validJson: text };
  }

  /**
   * Promises the response for a thrown `Response` or error whose status or class is declared, and undefined for any
   * other. `isFromHook` lets every 4xx status through.
   */
  async thrown(operation: Operation, thrown: unknown, isFromHook: boolean): Promise<Reply | undefined> {
    const error = Object(thrown) as Members;
    const stated =
      Number.isInteger(error.status) && Number(error.status) >= 300 && Number(error.status) <= 599
        ? Number(error.status)
        : undefined;
    const typed = isResponse(thrown) ? undefined : typedResponse(operation, error, stated);
    const status = typed && /^\d+$/.test(typed.status) ? Number(typed.status) : stated;
    if (status === undefined) return undefined;
    const described = typed ?? responseFor(operation, String(status));
    const message = typeof error.message === 'string' ? error.message : undefined;
    const fallback = problem(status, message);
    // `default` covers every status, but does not make the message of a failure in some library fit to be shown.
    const isUndeclared =
      !described ||
      isServerFailure(described) ||
      (described.status === 'default' && status >= 500 && error.body === undefined);
    if (isUndeclared && !(isFromHook && status < 500)) return undefined;
    if (isResponse(thrown)) return this.passed(operation, thrown);
    const headers = typed ? headersOf(typed, error) : [];
    if (hasNoBody(status)) return { status, headers };
    const chosen =
      described &&
      choose(
        described.content,
        undefined,
        ({ name, schema }) => !isProblemSchema(schema) && !(name === '*/*' && described.content.size > 1),
      );
    const schema = chosen && this.api.checker.schemaOf(chosen.media, 'response');
    const body =
      chosen && (typed ? membersOfError(typed, error, schema) : (error.body ?? impliedBody(error, status, schema)));
    if (!described || body === undefined) return { ...fallback, headers: [...fallback.headers, ...headers] };
    const reply = await inTurns(
      this.valueReply(
        { status, headers },
        new Map([[chosen?.media.name ?? '', chosen?.media as MediaType]]),
        body,
        undefined,
        typed !== undefined,
      ),
    );
    const isGuessed = typed ? typed.content.has('application/problem+json') : error.body === undefined;
    return isGuessed && schema && reply.value !== undefined && !this.api.checker.validator.accepts(schema, reply.value)
      ? fallback
      : reply;
  }

  /** Yields between its steps, each of which is long for a large result. */
  private *valueReply(
    { status, headers }: Reply,
    content: Content,
    body: unknown,
    accept: string | undefined,
    prunes = false,
  ): Generator<void, Reply> {
    const { checker } = this.api;
    const usual = usualChoice(content);
    const linked = usual && checker.link(usual.media, 'response');
    let value = resultValue(linked instanceof JsonKnifeError ? undefined : linked, body);
    yield;
    const hasOthers = content.size > 1 && [...content.values()].some((media) => !isBinary(media));
    const suits = (media: MediaType, type: string): boolean =>
      (type === 'application/json' || canEncode(type, value)) &&
      !(hasOthers && (isBinary(media) || isProblemSchema(media.schema)));
    const chosen = choose(content, accept, suits);
    if (!chosen)
      return {
        status,
        headers: [...headers, ['Content-Type', 'application/json']],
        body: Bytes.from(stringify(value)),
      };
    const { declaredOnly = false } = this.options;
    const schema = checker.link(chosen.media, 'response');
    if (schema instanceof JsonKnifeError) {
      if (prunes || declaredOnly) throw schema;
    } else if (schema) {
      const isStrict = declaredOnly || (prunes && !checker.validator.accepts(schema, value));
      value = declaredPart(checker.validator, schema, value, isStrict);
    }
    yield;
    const { contentType, bytes } = encodeBody(chosen.media, chosen.contentType, value);
    yield;
    // For any type but JSON, a string is the text of the body, which has to be decoded to be checked.
    const isText = typeof value === 'string' && !isJsonType(contentType);
    const isChecked =
      !isText &&
      !isBinary(chosen.media) &&
      (isJsonType(contentType) || !/^text\/(?:event-stream|plain)/.test(contentType));
    return {
      status,
      headers: [...headers, ['Content-Type', contentType]],
      body: bytes,
      value: isChecked ? value : undefined,
    };
  }

  private async download(
    { status, headers: placed }: Reply,
    content: Content,
    body: Uint8Array | ArrayBuffer | Blob | AsyncIterable<unknown>,
    accept: string | undefined,
  ): Promise<Reply> {
    const headers = placed.filter(([name]) => name.toLowerCase() !== 'content-type');
    const writerFor = (media: MediaType, type: string): ReturnType<typeof itemWriter> =>
      isBinary(media) ? undefined : itemWriter(type, this.api.checker.schemaOf(media, 'response'));
    const forItems =
      isAsyncIterable(body) && !isByteStream(body)
        ? choose(content, accept, (media, type) => writerFor(media, type) !== undefined)
        : undefined;
    if (forItems) {
      const { media, contentType } = forItems;
      const needsCharset = /^text\/(?!event-stream)[^;]*$/.test(contentType);
      headers.push(['Content-Type', needsCharset ? `${contentType}; charset=utf-8` : contentType]);
      if (isEventStream(contentType)) headers.push(['Cache-Control', 'no-cache']);
      const chunks = this.items.chunks(
        sourceOf(body as AsyncIterable<unknown>),
        media,
        writerFor(media, contentType) as NonNullable<ReturnType<typeof itemWriter>>,
      );
      return { status, headers, body: await started(chunks) };
    }
    const own = headerOf(placed, 'content-type') ?? ((body instanceof Blob && body.type) || undefined);
    const label = labelOf(content, accept, own);
    const media = label === own && content.size > 1 ? content.get(label) : undefined;
    if (media && body instanceof Blob && !negotiate(new Map([[label, media]]), accept))
      return notAcceptable([new Map([[label, media]])]);
    headers.push(['Content-Type', label], ['X-Content-Type-Options', 'nosniff']);
    if (body instanceof File && !headerOf(headers, 'content-disposition')) headers.push(attachmentHeader(body.name));
    if (body instanceof Uint8Array) return { status, headers, body };
    if (body instanceof ArrayBuffer) return { status, headers, body: new Uint8Array(body) };
    if (!(body instanceof Blob)) return { status, headers, body: await started(rawChunks(sourceOf(body))) };
    if (body.size <= LARGEST_BUFFERED_BLOB) return { status, headers, body: new Uint8Array(await body.arrayBuffer()) };
    if (!headerOf(headers, 'content-length')) headers.push(['Content-Length', String(body.size)]);
    return { status, headers, body: await started(sourceOf(slicesOf(body))) };
  }

  private async passed(operation: Operation, response: Response): Promise<Reply> {
    const { status, body } = response;
    const isFetched = Boolean(response.url);
    const isStale = ([name, value]: Header): boolean =>
      name === 'content-length' ||
      name === 'transfer-encoding' ||
      (isFetched && name === 'content-encoding' && UNDONE_BY_FETCH.test(value));
    const headers = (isFetched ? endToEndHeaders([...response.headers]) : [...response.headers]).filter(
      (header) => !isStale(header),
    );
    if (!body) return { status, headers };
    if (!isJsonType(headerOf(headers, 'content-type') ?? ''))
      return { status, headers, body: rawChunks(sourceOf(body)) };
    const reply = { status, headers, body: Bytes.from(await response.arrayBuffer()) };
    return this.options.declaredOnly ? withDeclaredOnly(this.api, operation, reply) : reply;
  }
}

/** A blob's own stream reads ahead without limit in some runtimes. */
async function* slicesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += LARGEST_BUFFERED_BLOB) {
    yield new Uint8Array(await blob.slice(at, at + LARGEST_BUFFERED_BLOB).arrayBuffer());
  }
}

async function started(source: Source): Promise<Source> {
  const first = source.next();
  try {
    await withDeadline(first, FIRST_PIECE_MILLISECONDS, () => undefined);
  } catch (error) {
    source.cancel();
    throw error;
  }
  return startingWith(first, source);
}
