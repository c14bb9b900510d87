import type { Origin } from '../../schema/node.ts';
import { type Body, type Content, type Operation, operationName } from '../../schema/openapi.ts';
import type { Value } from '../../value/value.ts';
import type { Finding, Sides } from '../finding.ts';
import { exchange, type Item } from './contract.ts';
import { parameterSchemas, withFormAsBody } from './parameters.ts';

/** What a client of the earlier version of an operation relies on, set against the later version. */
export function* compareOperations(first: Operation, second: Operation, sides: Sides): Generator<Item> {
  const [earlier, later] = [withFormAsBody(first, second), withFormAsBody(second, first)];
  const name = operationName(earlier);
  const broken = (at: Origin, what: string, details: Record<string, Value>): Finding => ({
    verdict: 'breaking',
    at,
    message: `${name}: the ${sides.rejecting} version ${what}, unlike the ${sides.accepting} one`,
    witness: exchange(earlier, details),
  });

  const [before, after] = parameterSchemas(earlier, later);
  yield { subject: `${name}, parameters`, direction: 'request', earlier: before, later: after };

  if (later.request?.required && !earlier.request?.required) {
    yield broken(later.request.origin, 'requires a request body', { contentType: null });
  }
  if (earlier.request) {
    const at = later.request?.origin ?? later.origin;
    const lost = (contentType: string): Finding => broken(at, `takes no ${contentType} body`, { contentType });
    yield* compareBodies(`${name}, request body`, 'request', earlier.request, later.request, lost);
  }

  for (const [status, promised] of earlier.responses) {
    const answers = [...later.responses].filter(([other]) => overlaps(status, other, earlier, later));
    if (answers.length === 0 && status.startsWith('2'))
      yield broken(later.origin, `has no response ${status}`, { status });
    for (const [other, body] of answers) {
      const lost = (accept: string): Finding =>
        broken(body.origin, `has no ${accept} body in response ${other}`, { status, accept });
      yield* compareBodies(`${name}, response ${other}`, 'response', promised, body, lost);
    }
  }
}

/** The same status, or a range such as `2XX` and a status in it for which the range's version has nothing better. */
function overlaps(status: string, other: string, earlier: Operation, later: Operation): boolean {
  const covers = (range: string, code: string, owner: Operation): boolean =>
    range.toUpperCase() === `${code[0]}XX` && !owner.responses.has(code);
  return status === other || covers(status, other, earlier) || covers(other, status, later);
}

function essence(mediaType: string): string {
  return mediaType.split(';')[0].trim().toLowerCase();
}

/** The entry that serves a media type: its own, else that of a range such as `image/*`. */
function servingType(content: Content, type: string): string | undefined {
  const wanted = [essence(type), `${essence(type).split('/')[0]}/*`, '*/*'];
  if (content.has(type)) return type;
  return wanted
    .map((name) => [...content.keys()].find((key) => essence(key) === name))
    .find((key) => key !== undefined);
}

function* compareBodies(
  subject: string,
  direction: 'request' | 'response',
  earlier: Body,
  later: Body | undefined,
  lost: (type: string) => Finding,
): Generator<Item> {
  for (const [type, schema = { origin: earlier.origin }] of earlier.content) {
    const serving = later && servingType(later.content, type);
    // A server that promised a range of types may settle on some of them.
    const within = [...(later?.content.keys() ?? [])].filter(
      (key) => direction === 'response' && servingType(earlier.content, key) === type,
    );
    const types = new Set([serving ?? [], within].flat());
    if (!later || types.size === 0) yield lost(type);
    else
      for (const key of types)
        yield { subject, direction, earlier: schema, later: later.content.get(key) ?? { origin: later.origin } };
  }
}
