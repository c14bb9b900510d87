// Takes a request through routing, authentication, reading and validation, in that order.

import { count, quote } from '../core/diagnostics/words.ts';
import { bodyFormatOf, readsFormats } from '../core/openapi/body-formats.ts';
import type { CheckedRequest } from '../core/openapi/checked-message.ts';
import { successResponses } from '../core/openapi/contract.ts';
import { isJsonSequenceType, isJsonType, negotiate } from '../core/openapi/media-types.ts';
import { type HttpRequest, isToken, splitTarget } from '../core/openapi/messages.ts';
import type { Content, Operation } from '../core/openapi/model.ts';
import type { RouteMatch } from '../core/openapi/router.ts';
import { type Authenticate, type Identity, refuseAnonymous } from './authenticate.ts';
import { decompress, refuseEncoding } from './compression.ts';
import { type Admitted, type Incoming, problem, type Reply, refusal, tooLarge, type Upload } from './exchange.ts';
import type { RequestDecoder } from './handlers/input.ts';
import { retryIfStarved } from './limits.ts';
import type { ServedApi } from './load.ts';
import { summarizeProblems } from './log.ts';
import { outlineOf, readPlain } from './plain-json.ts';
import { openUpload, rawSchema } from './upload.ts';

/** All that decides whether a request is let in. */
export interface Gate {
  readonly api: ServedApi;
  readonly authenticate?: Authenticate;
  /** The decoder is present where a function gets the request's values. */
  readonly decoder?: RequestDecoder;
  /** How long a client may pause within a body that is streamed. */
  readonly milliseconds?: number;
}

/** Other servers resolve these, and so would serve another path than the one that was checked. */
const AMBIGUOUS_PATH = /[\\#]|\/(?:\.|%2e){1,2}(?:[/;]|$)/i;

export function refuseAmbiguousPath({ target }: Incoming): Reply | undefined {
  if (!AMBIGUOUS_PATH.test(splitTarget(target)[0]) && !target.includes('#')) return undefined;
  return refusal(400, { in: 'path', pointer: '', message: 'the path has a dot segment, a backslash or a "#"' });
}

/** The operations that have let a caller in, and whom each takes the caller for. */
interface Candidates {
  readonly matches: readonly RouteMatch[];
  readonly identities?: readonly Identity[];
}

/** A request with its body, or with the stream of it. */
interface Received {
  readonly request: HttpRequest;
  readonly sent?: Buffer;
  readonly upload?: Upload;
}

/** Promises the request as admitted, or its refusal. */
export async function admit(gate: Gate, incoming: Incoming): Promise<Admitted | Reply> {
  const { api, decoder } = gate;
  const routed = route(api, incoming);
  if ('status' in routed) return routed;
  const candidates = routed.matches.some(isSecured) ? await letIn(gate, incoming, routed.matches) : routed;
  if ('status' in candidates) return candidates;
  const { operation } = candidates.matches[0];
  const as = candidates.matches.length === 1 ? decoder?.rawBodyType(operation) : undefined;
  // A body that is not decoded costs only memory, so its own `maxLength` may allow more than other bodies get.
  const limit = Math.max(api.maxBody, (as && rawSchema(operation, incoming)?.maxLength) || 0);
  const received =
    as === 'ReadableStream'
      ? receiveStream(gate, incoming, operation)
      : receiveWhole(incoming, await incoming.readBody(limit), limit, as !== undefined);
  return 'status' in received ? received : checkWithinLimits(gate, incoming, candidates, received);
}

function route(api: ServedApi, incoming: Incoming): Candidates | Reply {
  const { method, target } = incoming;
  const ambiguous = refuseAmbiguousPath(incoming);
  if (ambiguous) return ambiguous;
  const routed = api.router.route(method, target);
  if (routed.matches) return routed;
  const [path] = splitTarget(target);
  return routed.allowed.length === 0 ? notFound(api, path) : wrongMethod(method, path, routed.allowed);
}

function isSecured({ operation }: RouteMatch): boolean {
  return operation.security.length > 0;
}

/** Several operations may share a method and a path, and a request is judged only by those that let its caller in. */
async function letIn(
  { authenticate }: Gate,
  incoming: Incoming,
  routed: readonly RouteMatch[],
): Promise<Candidates | Reply> {
  const matches: RouteMatch[] = [];
  const identities: Identity[] = [];
  let refused: Reply | undefined;
  for (const match of routed) {
    const { operation } = match;
    const isAsked = authenticate && isSecured(match);
    const outcome = refuseAnonymous(operation, incoming) ?? (isAsked ? await authenticate(operation, incoming) : {});
    if ('status' in outcome) refused ??= outcome;
    else {
      matches.push(match);
      identities.push(outcome);
    }
  }
  return matches.length > 0 ? { matches, identities } : (refused as Reply);
}

function receiveStream({ milliseconds = Infinity }: Gate, incoming: Incoming, operation: Operation): Received | Reply {
  const { method, target, headers } = incoming;
  const upload = openUpload(incoming, operation, milliseconds);
  if (upload && 'status' in upload) return upload;
  return { request: { method, target, headers, hasRawBody: upload !== undefined }, upload };
}

function receiveWhole(
  { method, target, headers }: Incoming,
  read: Awaited<ReturnType<Incoming['readBody']>>,
  limit: number,
  isRaw: boolean,
): Received | Reply {
  const body = read?.body && decompress(read.body, headers.get('content-encoding'), limit);
  if (!read || body === 'too large') return tooLarge(`the body is larger than ${count(limit, 'byte')}`);
  if (typeof body === 'string') return refuseEncoding(body);
  // A file may be empty.
  const hasRawBody = isRaw && (Boolean(body?.length) || headers.has('content-type'));
  return { request: { method, target, headers, body, decodedBody: read.decodedBody, hasRawBody }, sent: read.body };
}

function checkWithinLimits(
  { api, decoder }: Gate,
  incoming: Incoming,
  candidates: Candidates,
  received: Received,
): Admitted | Reply | Promise<Admitted | Reply> {
  const { matches } = candidates;
  const { request } = received;
  const { method, target, headers } = request;
  const type = headers.get('content-type') ?? '';
  const isJson = isJsonType(type);
  const json = !request.hasRawBody && (isJson || isJsonSequenceType(type)) ? request.body : undefined;
  const outline = json && outlineOf(json);
  const check = (): CheckedRequest => {
    const plainBody =
      outline && (type === 'application/json' || /^application\/json; ?charset=utf-8$/i.test(type))
        ? readPlain(json, outline)
        : undefined;
    const read = plainBody === undefined ? request : { method, target, headers, body: json, plainBody };
    return retryIfStarved(() => api.checker.checkRequest(matches, read));
  };
  const isReadByLine =
    !isJson && (isJsonSequenceType(type) || (bodyFormatOf(type) !== undefined && readsFormats(matches[0].operation)));
  const cost = api.limit.classify(request.hasRawBody ? { method, target, headers } : request, outline, isReadByLine);
  if (cost === 'small') return decode(decoder, incoming, candidates, received, check());
  if (cost !== 'timed') return tooLarge(cost.refusal);
  // Schemas are linked first, as the timer must not interrupt that.
  for (const { operation } of matches) api.checker.prepare(operation);
  // Checking and decoding each have their own time, and other requests are served between them.
  return api.limit.run(check, api.renewChecker).then(async (checked) => {
    if ('refusal' in checked) return tooLarge(checked.refusal);
    const outcome = await api.limit.run(
      () => decode(decoder, incoming, candidates, received, checked),
      api.renewChecker,
    );
    return 'refusal' in outcome ? tooLarge(outcome.refusal) : outcome;
  });
}

function decode(
  decoder: RequestDecoder | undefined,
  incoming: Incoming,
  { matches, identities }: Candidates,
  { request, sent, upload }: Received,
  checked: CheckedRequest,
): Admitted | Reply {
  const values = checked.problems.length === 0 ? decoder?.decode(checked, request, upload) : undefined;
  if (checked.problems.length > 0) return invalid(checked);
  const principal = identities?.[matches.indexOf(checked.match)].principal;
  return { incoming, checked, sent, body: request.body, upload, isRaw: request.hasRawBody, values, principal };
}

function notFound({ router }: ServedApi, path: string): Reply {
  const other = path.endsWith('/') ? path.slice(0, -1) : `${path}/`;
  const advice = router.match(other).length > 0 ? `; did you mean ${quote(other)}?` : '';
  return refusal(404, { in: 'path', pointer: '', message: `no operation has the path ${quote(path)}${advice}` });
}

function wrongMethod(method: string, path: string, allowed: readonly string[]): Reply {
  const message = `${quote(path)} has no method ${method}, only ${allowed.join(', ')}`;
  return refusal(405, { in: 'method', pointer: '', message }, [['Allow', allowed.filter(isToken).join(', ')]]);
}

function invalid({ problems: errors }: CheckedRequest): Reply {
  const detail = errors.length === 1 ? errors[0].message : `the request has ${errors.length} errors`;
  return problem(errors.some(({ status }) => status === 415) ? 415 : 400, detail, {
    errors,
    note: summarizeProblems(errors),
  });
}

export function notAcceptable(contents: readonly Content[]): Reply {
  const offered = new Set(contents.flatMap((content) => [...content.keys()]));
  const message = `the response can only be ${[...offered].join(' or ')}`;
  return refusal(406, { in: 'header', pointer: '/Accept', message });
}

/** Returns the refusal of a request whose `Accept` header rules out every success response. */
export function refuseAccept({ incoming, checked }: Admitted): Reply | undefined {
  const accept = incoming.headers.get('accept');
  if (accept === undefined || accept === '*/*') return undefined;
  const contents = successResponses(checked.match.operation).map(({ content }) => content);
  const isAcceptable = (content: Content): boolean =>
    content.size === 0 || content.has(accept) || negotiate(content, accept) !== undefined;
  return contents.length === 0 || contents.some(isAcceptable) ? undefined : notAcceptable(contents);
}
