import { formatPlace, JsonKnifeError } from '../core/diagnostics/error.ts';
import { count, quote } from '../core/diagnostics/words.ts';
import type { CheckedRequest } from '../core/openapi/checked-message.ts';
import { credentialPlaces } from '../core/openapi/credentials.ts';
import { negotiate } from '../core/openapi/media-types.ts';
import { isToken, splitTarget } from '../core/openapi/messages.ts';
import type { Content, Operation, ResponseSpec } from '../core/openapi/model.ts';
import { decompress, ENCODINGS } from './compression.ts';
import { type Admitted, type Header, type Incoming, problem, type Reply, refusal } from './exchange.ts';
import type { ServedApi } from './load.ts';
import { summarizeProblems, withoutSecrets } from './log.ts';
import { checkFairly } from './time-limit.ts';

/** Other servers resolve these, and so would serve another path than the one that was checked. */
const AMBIGUOUS_PATH = /[\\#]|\/(?:\.|%2e){1,2}(?:[/;]|$)/i;

/** Routes, reads, decodes and validates a request. Gives it back as admitted, or gives its refusal. */
export async function admit(api: ServedApi, incoming: Incoming): Promise<Admitted | Reply> {
  const { method, target, headers } = incoming;
  const [path] = splitTarget(target);
  if (AMBIGUOUS_PATH.test(path) || target.includes('#')) {
    return refusal(400, { in: 'path', pointer: '', message: 'the path has a dot segment, a backslash or a "#"' });
  }
  const { matches, allowed } = api.router.route(method, target);
  if (!matches) return allowed.length === 0 ? notFound(api, path) : wrongMethod(method, path, allowed);

  const sent = await incoming.readBody(api.maxBody);
  const body = sent?.body && decompress(sent.body, headers.get('content-encoding'), api.maxBody);
  if (!sent || body === 'too large') {
    return refusal(413, { in: 'body', pointer: '', message: `the body is larger than ${count(api.maxBody, 'byte')}` });
  }
  if (body === 'malformed')
    return refusal(400, { in: 'body', pointer: '', message: 'the body cannot be decompressed' });
  if (body === 'unsupported') {
    const entry = { in: 'header', pointer: '/Content-Encoding', message: `expected one of ${ENCODINGS}` } as const;
    return refusal(415, entry, [['Accept-Encoding', ENCODINGS]]);
  }
  const request = { method, target, headers, body, decodedBody: sent.decodedBody };
  const checked = checkFairly(() => api.checker.checkRequest(matches, request));
  return checked.problems.length > 0 ? invalid(checked) : { incoming, checked, body: sent.body };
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

/** Missing credentials come first, and such a caller learns nothing else. */
function invalid({ problems, match }: CheckedRequest): Reply {
  const status = [401, 415].find((code) => problems.some((found) => found.status === code)) ?? 400;
  const errors = status === 401 ? problems.filter((found) => found.status === 401) : problems;
  const schemes =
    status === 401 ? credentialPlaces(match.operation).map(({ authScheme = 'ApiKey' }) => authScheme) : [];
  const headers = [...new Set(schemes)]
    .filter(isToken)
    .map((scheme): Header => ['WWW-Authenticate', `${scheme} realm="api"`]);
  const detail = errors.length === 1 ? errors[0].message : `the request has ${errors.length} errors`;
  return problem(status, detail, { errors, headers, note: summarizeProblems(errors) });
}

/** In the order written; where there is no 2xx, `default`. */
export function successResponses({ responses }: Operation): ResponseSpec[] {
  const successes = [...responses.values()].filter(({ status }) => status.startsWith('2'));
  const fallback = responses.get('default');
  return successes.length === 0 && fallback ? [fallback] : successes;
}

export function notAcceptable(contents: readonly Content[]): Reply {
  const offered = new Set(contents.flatMap((content) => [...content.keys()]));
  const message = `the response can only be ${[...offered].join(' or ')}`;
  return refusal(406, { in: 'header', pointer: '/Accept', message });
}

/** The refusal of a request whose `Accept` header rules out every success response. */
export function refuseAccept({ incoming, checked }: Admitted): Reply | undefined {
  const accept = incoming.headers.get('accept');
  if (accept === undefined || accept === '*/*') return undefined;
  const contents = successResponses(checked.match.operation).map(({ content }) => content);
  const isAcceptable = (content: Content): boolean => content.size === 0 || negotiate(content, accept) !== undefined;
  return contents.length === 0 || contents.some(isAcceptable) ? undefined : notAcceptable(contents);
}

/** The answer when serving a request throws. The cause goes only to the log. */
export function failureReply(error: unknown, incoming: Incoming): Reply {
  if (error instanceof JsonKnifeError) {
    const note = `${error.place ? `${formatPlace(error.place)}: ` : ''}${error.message}`;
    return problem(501, 'the description of this operation has an error, which the log of the server names', { note });
  }
  if (error instanceof RangeError && error.message.includes('call stack')) {
    return refusal(400, { in: 'body', pointer: '', message: 'the body is nested too deeply' });
  }
  return internalError(error, incoming);
}

export function internalError(error: unknown, incoming: Incoming): Reply {
  const text = error instanceof Error ? `${error.name}: ${error.message}` : 'something that is not an Error was thrown';
  const [, frame] = (error instanceof Error && /^ +at (.*)$/m.exec(error.stack ?? '')) || [];
  return problem(500, undefined, { note: withoutSecrets(text, incoming) + (frame ? `, at ${frame}` : '') });
}
