// This folder holds one model of operations for every version of OpenAPI (`model.ts`, read by `description.ts`), and the
// code that puts values on the wire and takes them off it. Start here for how a request or a response is checked.

import { JsonKnifeError } from '../diagnostics/error.ts';
import { listSome, quote } from '../diagnostics/words.ts';
import { Bytes } from '../platform/platform.ts';
import { type Direction, forDirection } from '../schema/direction.ts';
import type { OpenNode, Origin, SchemaNode } from '../schema/node.ts';
import { reachable } from '../schema/walk.ts';
import { Validator } from '../validate/validator.ts';
import type { Plain } from '../value/plain.ts';
import type { Path } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import { type BodyOptions, decodeBody, wholeSchema } from './bodies.ts';
import { readsFormats } from './body-formats.ts';
import {
  type CheckedMessage,
  type CheckedRequest,
  emptyResult,
  hasBody,
  placeOfParameter,
  report,
} from './checked-message.ts';
import { EXTENSIONS, inputContract } from './contract.ts';
import { missingCredentials } from './credentials.ts';
import { spreadsMembers } from './decode-styles.ts';
import { responseFor } from './lookup.ts';
import { essenceOf, matchMediaType } from './media-types.ts';
import {
  type HttpMessage,
  type HttpRequest,
  type HttpResponse,
  hasNoBody,
  isToken,
  type MessagePart,
  splitTarget,
} from './messages.ts';
import {
  accessOf,
  type Content,
  type MediaType,
  type Operation,
  type Parameter,
  type SecurityRequirement,
} from './model.ts';
import { ParameterSource } from './parameter-source.ts';
import { attempt } from './reader.ts';
import type { RouteMatch } from './router.ts';
import { MalformedText, TextReader } from './text-values.ts';
import { kindsOf } from './value-kinds.ts';

const MAX_PROBLEMS = 100;
/** A low estimate of how fast a body is decoded and checked. */
const BYTES_PER_MILLISECOND = 20_000;

/** HTTP lets any server give these statuses in place of a success, if the request has one of the headers. */
const PROTOCOL_STATUSES: ReadonlyMap<number, readonly string[]> = new Map([
  [206, ['range']],
  [304, ['if-none-match', 'if-modified-since']],
  [412, ['if-match', 'if-none-match', 'if-unmodified-since']],
  [416, ['range']],
]);

function bodyOptionsOf(operation: Operation): BodyOptions {
  return { readsFormats: readsFormats(operation), stringsAreText: inputContract(operation) !== undefined };
}

/**
 * Decodes requests and responses, and checks them against operations. Keep one for many messages. Its methods throw a
 * `JsonKnifeError` where the part of the description that they need is broken.
 */
export class ExchangeChecker {
  private readonly reader: TextReader;
  /** What is being checked, in case a pattern reaches its time limit there. */
  private current?: MediaType | Parameter;
  private readonly prepared = new WeakSet<Operation>();
  private readonly schemas = {
    request: new WeakMap<MediaType | Parameter, SchemaNode | JsonKnifeError | undefined>(),
    response: new WeakMap<MediaType | Parameter, SchemaNode | JsonKnifeError | undefined>(),
  };

  constructor(readonly validator = new Validator()) {
    this.reader = new TextReader(validator);
  }

  /** The schema of a parameter or of a whole body, with `readOnly` and `writeOnly` applied. */
  schemaOf(owner: MediaType | Parameter, direction: Direction): SchemaNode | undefined {
    const schema = this.link(owner, direction);
    if (schema instanceof JsonKnifeError) throw schema;
    return schema;
  }

  /** Links the schemas of an operation's request, which is work that no timer may interrupt. */
  prepare(operation: Operation): void {
    if (this.prepared.has(operation)) return;
    const owners = [...operation.parameters, ...(operation.request?.content.values() ?? [])];
    for (const owner of owners) this.link(owner, accessOf(operation, 'request'));
    this.prepared.add(operation);
  }

  /** Where several operations share a method and a path, the request is taken for the one that it fits best. */
  checkRequest(matches: readonly RouteMatch[], request: HttpRequest): CheckedRequest {
    let best: CheckedRequest | undefined;
    for (const match of matches) {
      this.prepare(match.operation);
      const check = (): CheckedMessage => this.checkAgainst(match, match.operation.security, request);
      const checked = this.timed([], 'request', check, request.body?.length) as CheckedMessage & { match: RouteMatch };
      checked.match = match;
      if (!best || checked.problems.length < best.problems.length) best = checked;
      if (best.problems.length === 0) break;
    }
    if (!best) throw new JsonKnifeError('a request needs an operation to be checked against', { code: 'internal' });
    return best;
  }

  /** `method` and `asked` are the method and the headers of the request, which can change what a valid answer is. */
  checkResponse(
    operation: Operation,
    response: HttpResponse,
    method = operation.method,
    asked?: HttpMessage['headers'],
  ): CheckedMessage {
    const { status } = response;
    const isProtocol =
      PROTOCOL_STATUSES.get(status)?.some((name) => asked?.has(name)) && !operation.responses.has(String(status));
    const isPartial = status === 206 && (isProtocol || response.headers.has('content-range'));
    const described = responseFor(
      operation,
      isProtocol && isPartial && operation.responses.has('200') ? '200' : String(status),
    );
    if (isProtocol && !isPartial && (status === 304 || !described || !hasBody(response) || status === 416))
      return emptyResult();
    if (!described) {
      const result = emptyResult();
      const message = `the status ${status} is not described; the operation has ${listSome([...operation.responses.keys()])}`;
      if (operation.responses.size > 0) report(result, 'status', [], 'responses', operation.origin, message);
      return result;
    }
    const access = accessOf(operation, 'response');
    return this.timed(
      [described.headers, described.content.values()],
      access,
      () => {
        const result = emptyResult();
        const source = new ParameterSource(response.headers);
        for (const header of described.headers) this.checkParameter(result, source, header, access);
        if (method === 'HEAD' || hasNoBody(status)) return result;
        const isEmpty = !hasBody(response);
        if (isPartial) result.unchecked.push('the body, which is only a range');
        else if (described.content.size === 0) {
          if (!isEmpty) result.unchecked.push('the body, which is not described');
        } else if (!isEmpty || response.headers.has('content-type')) {
          this.checkBody(result, described, response, access);
        } else if ([...described.content.values()].every((media) => media.schemaOrigin)) {
          report(result, 'body', [], 'content', described.origin, `missing the body of response ${described.status}`);
        }
        return result;
      },
      response.body?.length,
    );
  }

  /** Like `schemaOf`, but it returns the failure of a broken schema. */
  link(owner: MediaType | Parameter, direction: Direction): SchemaNode | JsonKnifeError | undefined {
    const known = this.schemas[direction];
    const found = known.get(owner);
    if (found) return found;
    if (!known.has(owner)) {
      const linked = attempt(() => ('in' in owner ? owner.schema : wholeSchema(owner)));
      const schema = linked instanceof JsonKnifeError ? linked : linked && forDirection(linked, direction);
      if (schema && !(schema instanceof JsonKnifeError)) {
        // A text becomes a `Date` or a `URL` only if it is one. These nodes are this direction's own copies.
        for (const node of direction === 'request' ? reachable([schema]) : []) {
          if (node.extensions?.has(EXTENSIONS.jsType)) (node as OpenNode).assertsFormat = true;
        }
        this.validator.asRead(schema);
      }
      known.set(owner, schema);
    }
    return known.get(owner);
  }

  /** Runs a check under the time limit on patterns. Schemas are linked first, as the timer must not interrupt that. */
  private timed(
    owners: readonly Iterable<MediaType | Parameter>[],
    direction: Direction,
    check: () => CheckedMessage,
    bytes = 0,
  ): CheckedMessage {
    for (const group of owners) for (const owner of group) this.link(owner, direction);
    try {
      return this.validator.patterns.batchWithinLimit(check, bytes / BYTES_PER_MILLISECOND);
    } catch (error) {
      if (!(error instanceof JsonKnifeError && error.code === 'limit' && this.current)) throw error;
      const [result, owner] = [emptyResult(), this.current];
      const [part, path] = 'in' in owner ? placeOfParameter(owner) : (['body', []] as const);
      report(result, part, path, 'pattern', owner.origin, error.message);
      return { ...result, hasTimedOut: true };
    }
  }

  private checkAgainst(
    { operation, pathValues }: RouteMatch,
    security: readonly SecurityRequirement[],
    request: HttpRequest,
  ): CheckedMessage {
    const result = emptyResult();
    const source = new ParameterSource(request.headers, splitTarget(request.target)[1], pathValues);
    const access = accessOf(operation, 'request');
    const missing =
      security.length > 0 && missingCredentials(security, (location, name) => source.textAt(location, name));
    if (missing) result.problems.push(missing);
    for (const parameter of operation.parameters) {
      // A path parameter that the template lacks is a fault of the description, which no request can make up for.
      if (parameter.in === 'path' && !pathValues.has(parameter.name)) continue;
      this.checkParameter(result, source, parameter, access, operation);
    }
    const described = operation.request;
    if (!hasBody(request) && !request.hasRawBody) {
      const isDemanded = described?.required && (!/^(?:GET|HEAD)$/.test(operation.method) || inputContract(operation));
      const isEmptyForm = request.headers.get('content-type')?.includes('x-www-form-urlencoded');
      if (isDemanded && isEmptyForm) this.checkBody(result, described, request, access);
      else if (isDemanded)
        report(result, 'body', [], 'required', described.origin, 'missing the required request body');
    } else if (described && described.content.size > 0) this.checkBody(result, described, request, access, operation);
    else result.unchecked.push('the body, which is not described');
    return result;
  }

  private checkParameter(
    result: CheckedMessage,
    source: ParameterSource,
    parameter: Parameter,
    direction: Direction,
    operation?: Operation,
  ): void {
    const { name, origin } = parameter;
    const [part, path] = placeOfParameter(parameter);
    this.current = parameter;
    // No message can have a header with such a name, so demanding it would refuse them all.
    if (part === 'header' && !isToken(name)) return;
    const schema = this.schemaOf(parameter, direction);
    if (parameter.allowEmptyValue && source.textAt(parameter.in, name) === '') return;
    try {
      const value = source.decode(this.reader, parameter, schema, operation);
      if (value !== undefined) {
        result.parameters.set(parameter, value);
        this.checkValue(result, part, path, schema, value);
      } else if (parameter.required) {
        const what = part === 'header' || part === 'cookie' ? part : `${part} parameter`;
        // An exploded object without members leaves no trace.
        const mayBeEmpty = spreadsMembers(parameter) && schema && this.validator.accepts(schema, new Map());
        if (mayBeEmpty) result.parameters.set(parameter, new Map());
        else report(result, part, path, 'required', origin, `missing the required ${what} ${quote(name)}`);
      }
    } catch (error) {
      if (!(error instanceof MalformedText)) throw error;
      report(result, part, path, parameter.content ? 'content' : 'style', origin, error.message);
    }
  }

  private checkBody(
    result: CheckedMessage,
    { content, origin }: { readonly content: Content; readonly origin: Origin },
    { headers, body = Bytes.alloc(0), decodedBody, hasRawBody, plainBody }: Omit<HttpRequest, 'method' | 'target'>,
    direction: Direction,
    receiver?: Operation,
  ): void {
    const stated = headers.get('content-type');
    const contentType = stated ?? 'application/octet-stream';
    const media = matchMediaType(content, contentType);
    if (!media) {
      const found = stated === undefined ? 'none' : quote(stated);
      const message = `expected the media type ${[...content.keys()].join(' or ')}, found ${found}`;
      report(result, 'header', ['Content-Type'], 'content', origin, message, 415);
      return;
    }
    result.body = hasRawBody ? { media } : undefined;
    if (hasRawBody) return;
    const schema = this.schemaOf(media, direction);
    const options = receiver && contentType !== 'application/json' ? bodyOptionsOf(receiver) : undefined;
    this.current = media;
    if (
      plainBody !== undefined &&
      !kindsOf(schema).isBinary &&
      (!schema || this.validator.acceptsPlain(schema, plainBody))
    ) {
      result.body = { media, plain: plainBody };
      return;
    }
    try {
      const decoded =
        decodedBody === undefined
          ? decodeBody(this.reader, media, schema, contentType, body, options)
          : { value: decodedBody };
      result.body = Object.assign(decoded, { media });
      if (decoded.value !== undefined) this.checkValue(result, 'body', [], schema, decoded.value);
      else if (schema) result.unchecked.push(`the ${essenceOf(contentType)} body`);
    } catch (error) {
      if (!(error instanceof MalformedText)) throw error;
      report(result, 'body', [], 'content', media.origin, error.message);
    }
  }

  private checkValue(
    result: CheckedMessage,
    part: MessagePart,
    at: Path,
    schema: SchemaNode | undefined,
    value: Value,
  ): void {
    if (!schema) return;
    const isPlain = typeof value === 'string' || typeof value === 'boolean' || Number.isSafeInteger(value);
    if (isPlain ? this.validator.acceptsPlain(schema, value as Plain) : this.validator.accepts(schema, value)) return;
    const violations = this.validator.errors(schema, value, { enough: MAX_PROBLEMS }).slice(0, MAX_PROBLEMS);
    for (const { path, keyword, node, message } of violations) {
      report(
        result,
        part,
        [...at, ...path],
        keyword,
        node.origin,
        node.format === 'binary' ? aboutFile(message) : message,
      );
    }
  }
}

/** The validator sees a file as a string with one character for each byte. */
function aboutFile(message: string): string {
  return message
    .replace(/ character(s?, found \d+).*/s, ' byte$1')
    .replace(/^expected a string, found an array.*/s, 'expected one file, found several');
}
