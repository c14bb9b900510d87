import type { Origin } from '../schema/node.ts';
import { formatPointer, type Path } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import type { DecodedBody } from './bodies.ts';
import type { HttpMessage, MessagePart, MessageProblem } from './messages.ts';
import type { MediaType, Parameter } from './model.ts';
import type { RouteMatch } from './router.ts';

export interface CheckedMessage {
  readonly problems: MessageProblem[];
  /** What could not be judged, in words: `the application/xml body`. */
  readonly unchecked: string[];
  /** The decoded values of the parameters, or of the response headers, that are present. */
  readonly parameters: Map<Parameter, Value>;
  body?: DecodedBody & { readonly media: MediaType };
  /** Whether a pattern reached its time limit, which is then the one problem. */
  hasTimedOut?: boolean;
}

export interface CheckedRequest extends CheckedMessage {
  readonly match: RouteMatch;
}

export function emptyResult(): CheckedMessage {
  return { problems: [], unchecked: [], parameters: new Map() };
}

export function placeOfParameter({ in: location, name }: Parameter): [MessagePart, Path] {
  if (location === 'querystring') return ['query', []];
  return [location === 'formData' ? 'body' : location, [name]];
}

export function hasBody({ body, decodedBody }: HttpMessage): boolean {
  return decodedBody !== undefined || (body !== undefined && body.length > 0);
}

export function report(
  { problems }: CheckedMessage,
  part: MessagePart,
  path: Path,
  keyword: string,
  origin: Origin,
  message: string,
  status: MessageProblem['status'] = 400,
): void {
  problems.push({ in: part, pointer: formatPointer(path), message, status, keyword, origin });
}
