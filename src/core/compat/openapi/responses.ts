import { isMediaRange } from '../../openapi/media-types.ts';
import type { Operation, ResponseSpec } from '../../openapi/model.ts';
import { statusFor } from '../../openapi/sample-messages.ts';
import type { ReadingOptions } from '../../validate/readings.ts';
import type { Value } from '../../value/value.ts';
import { type Break, reversed, type WitnessMessage } from '../finding.ts';
import { matchContent, schemasOf } from './content.ts';
import { compareEncodings } from './encodings.ts';
import { contrast, exchange, type FindingOrPair, guarded, type Locations, type OperationPair } from './pairs.ts';
import { compareHeaders } from './parameters.ts';

/**
 * The statuses and media types of the earlier version must remain, whichever way the response travels: a client has
 * asked for them, or, as the receiver of a webhook, answers with them.
 */
export function* compareResponses(pair: OperationPair): Generator<FindingOrPair> {
  const { caller, callee, isReversed, witnesses } = pair;
  const [earlier, later] = isReversed ? [callee, caller] : [caller, callee];
  for (const [status, before] of earlier.responses) {
    const successors = [...later.responses.values()].filter((other) => overlaps(status, other.status, earlier, later));
    if (successors.length === 0 && status.startsWith('2')) {
      const locations = { at: later.origin, counterpart: before.origin };
      yield lost(pair, locations, `has no response ${status}`, { status }, () =>
        witnesses.response(earlier, before, later, {}),
      );
    }
    for (const after of successors) {
      const code = /^\d+$/.test(after.status) ? Number(after.status) : statusFor(earlier, before);
      yield* compareBodies(pair, before, after, code);
      const [sent, received] = isReversed ? [before, after] : [after, before];
      yield* guarded(pair, `headers of response ${status}`, () => compareHeaders(pair, sent, received, code));
    }
  }
}

/** The same status, or a range such as `2XX` and a status in it for which the range's version has nothing better. */
function overlaps(status: string, other: string, earlier: Operation, later: Operation): boolean {
  const covers = (range: string, code: string, owner: Operation): boolean =>
    range.toUpperCase() === `${code[0]}XX` && !owner.responses.has(code);
  return status === other || covers(status, other, earlier) || covers(other, status, later);
}

function lost(
  { name, sides, isReversed, caller }: OperationPair,
  locations: Locations,
  what: string,
  details: Record<string, Value>,
  wholeMessage: Break['wholeMessage'],
): Break {
  const message = contrast(name, isReversed ? reversed(sides) : sides, what);
  return {
    verdict: 'breaking',
    ...locations,
    operation: name,
    message,
    witness: exchange(caller, details),
    wholeMessage,
  };
}

function* compareBodies(
  pair: OperationPair,
  before: ResponseSpec,
  after: ResponseSpec,
  status: number,
): Generator<FindingOrPair> {
  const { caller, callee, isReversed, witnesses } = pair;
  const [earlier, later] = isReversed ? [callee, caller] : [caller, callee];
  const matches = matchContent(before.content, after.content);
  for (const { contentType, own, other } of matches) {
    if (!other) {
      // A server that promised a range of types may settle on some of them.
      if (!isReversed && isMediaRange(own.name) && matches.some((match) => match.own === own && match.other)) continue;
      const what = `has no ${own.name} body in response ${after.status}`;
      const wishes = { status, body: { media: own, contentType } };
      const details = { status: before.status, accept: own.name };
      yield lost(pair, { at: after.origin, counterpart: own.origin }, what, details, () =>
        witnesses.response(earlier, before, after.content.size > 0 ? later : undefined, wishes),
      );
      continue;
    }
    const [described, media, reader] = isReversed ? [before, own, other] : [after, other, own];
    const messageWith = (
      value?: Value,
      reading?: ReadingOptions,
      isRefused = true,
      writer = media,
    ): WitnessMessage | undefined => {
      const wishes = { status, body: { media: writer, contentType, value } };
      return witnesses.response(callee, described, isRefused ? caller : undefined, wishes, reading);
    };
    const [sent, received] = schemasOf(media, reader);
    const part = `response ${after.status}`;
    yield { operations: pair, part, direction: 'response', sent, received, messageWith };
    yield* compareEncodings(pair, { part, direction: 'response', sent: media, received: reader, messageWith });
  }
}
