// Chooses the described response, and the media type, for what a function returns.

import { errorClassesOf, isServerFailure, placementsOf, successResponses } from '../../core/openapi/contract.ts';
import { concreteType, essenceOf, matchMediaType, type Negotiated, negotiate } from '../../core/openapi/media-types.ts';
import { hasNoBody } from '../../core/openapi/messages.ts';
import type { Content, MediaType, Operation, ResponseSpec } from '../../core/openapi/model.ts';
import { attempt } from '../../core/openapi/reader.ts';
import { statusFor } from '../../core/openapi/sample-messages.ts';
import { kindsOf } from '../../core/openapi/value-kinds.ts';
import { memoised } from '../../core/schema/walk.ts';
import { bodyOf, hasMembers, placements } from './placed.ts';
import { hasHidden } from './shapes.ts';

const BYTES_TYPE = 'application/octet-stream';

/** The responses that a result may become: those that a member names by its status, and those for any other result. */
export const resultResponses = memoised((operation: Operation) => {
  const placed = [...operation.responses.values()].filter((one) => placementsOf(one));
  const named = placed.flatMap((response) => {
    const member = placements(response).find((placement) => placement.in.endsWith('status'))?.member;
    return member === undefined ? [] : { response, member };
  });
  const results = new Set([
    ...successResponses(operation),
    ...placed.filter((one) => errorClassesOf(one).length === 0),
  ]);
  const usual = [...results].filter((one) => !placements(one).some((placement) => placement.in === 'status'));
  // An operation may have an empty response beside this one, for a result that is undefined.
  const [first] = usual.filter(({ content }) => content.size > 0);
  const isBare = first?.content.size === 1 && first.headers.length === 0 && placed.every((one) => !results.has(one));
  const media =
    isBare &&
    named.length === 0 &&
    usual.every((one) => one === first || one.content.size === 0) &&
    first.content.get('application/json');
  const status = first && statusFor(operation, first);
  const isPlain = media && !hasNoBody(status) && attempt(() => media.schema && hasHidden(media.schema)) !== true;
  // The order of the media types is the author's choice only in a description that `gen-openapi` wrote.
  const isOrdered = attempt(() => [...operation.responses.values()].some(isServerFailure)) === true;
  return { named, usual, isOrdered, plain: isPlain ? { media, status } : undefined };
});

export const usualChoice = memoised((content: Content) => negotiate(content, undefined));

function accepted(content: Content, accept: string | undefined): Negotiated | undefined {
  const usual = usualChoice(content);
  return accept === undefined || accept === '*/*' || accept === usual?.contentType ? usual : negotiate(content, accept);
}

/** Chooses among the media types that suit a body. An error is sent in its usual format, whatever `Accept` says. */
export function choose(
  content: Content,
  accept: string | undefined,
  suits: (media: MediaType, type: string) => boolean,
): Negotiated | undefined {
  const first = accepted(content, accept);
  if (first && suits(first.media, first.contentType)) return first;
  const suitable = new Map([...content].filter(([name, media]) => suits(media, concreteType(name))));
  const chosen = negotiate(suitable, accept);
  return chosen && suits(chosen.media, chosen.contentType) ? chosen : negotiate(suitable, undefined);
}

export function isBinary({ schema }: MediaType): boolean {
  return kindsOf(schema).isBinary;
}

/** Bytes that know their own type keep it, unless the description has them as bytes of no particular type. */
export function labelOf(content: Content, accept: string | undefined, own: string | undefined): string {
  const hasBinary = [...content.values()].some(isBinary);
  const chosen = choose(content, accept, (media) => !hasBinary || isBinary(media));
  if (own === undefined || essenceOf(own) === BYTES_TYPE)
    return chosen ? concreteType(chosen.media.name, BYTES_TYPE) : BYTES_TYPE;
  return !matchMediaType(content, own) && content.has(BYTES_TYPE) ? BYTES_TYPE : own;
}

export function responseOf(
  operation: Operation,
  result: unknown,
  accept: string | undefined,
): ResponseSpec | undefined {
  const { named, usual } = resultResponses(operation);
  if (named.length === 0 && usual.length === 1 && result !== undefined && placements(usual[0]).length === 0)
    return usual[0];
  const empty = usual.filter(({ content }) => content.size === 0);
  if (hasMembers(result)) {
    const chosen = named.find(({ response, member }) => result[member] === Number(response.status));
    if (chosen) return chosen.response;
    if (usual.length === 0 && named.length > 0)
      throw new TypeError(`the result's ${named[0].member} is none of the described statuses`);
    const takesAll = (response: ResponseSpec): boolean =>
      placements(response).length > 0 &&
      Object.keys(result).every(
        (key) =>
          result[key] === undefined ||
          placements(response).some(({ member, in: place }) => member === key && place !== 'body'),
      );
    const bare = empty.find(takesAll);
    if (bare) return bare;
  }
  const filled = usual.filter((response) => response.content.size > 0 && bodyOf(response, result) !== undefined);
  if (filled.length > 0) return filled.find(({ content }) => accepted(content, accept)) ?? filled[0];
  const isEmpty = result === undefined || usual.some((response) => bodyOf(response, result) === undefined);
  return isEmpty ? (empty.find(({ status }) => status === '204') ?? empty[0]) : usual[0];
}
