import { STATUS_CODES } from 'node:http';
import type { Readable } from 'node:stream';
import type { CheckedRequest } from '../core/openapi/checked-message.ts';
import type { HttpMessage, HttpRequest, MessageProblem } from '../core/openapi/messages.ts';

export type Header = readonly [name: string, value: string];

/** A request whose body has not been read, from `node:http` or from a `Request`. */
export interface Incoming extends Omit<HttpRequest, 'body' | 'decodedBody'> {
  /** With their names as sent, and repeated ones apart. */
  headerList(): Header[];
  /** Undefined if the body has more than `limit` bytes. Rejects with `ClientGone` if it is cut short. */
  readBody(limit: number): Promise<Pick<HttpMessage, 'body' | 'decodedBody'> | undefined>;
  /** Calls back if the client goes away before it has its answer. */
  onAbort(listener: () => void): void;
  /** The scheme and host that the client used. */
  origin(): string;
}

export class ClientGone extends Error {}

export interface Reply {
  readonly status: number;
  readonly headers: readonly Header[];
  readonly body?: Uint8Array | Readable;
  /** For the log, and never sent. */
  readonly note?: string;
}

/** A request that has been routed, decoded and found valid. */
export interface Admitted {
  readonly incoming: Incoming;
  readonly checked: CheckedRequest;
  /** As sent, so perhaps compressed. */
  readonly body?: Buffer;
}

/** Gives the answer to a valid request: the mock, the proxy or the handlers. */
export type Responder = (request: Admitted) => Reply | Promise<Reply>;

export type ProblemEntry = Pick<MessageProblem, 'in' | 'pointer' | 'message'>;

interface ProblemDetails {
  readonly errors?: readonly ProblemEntry[];
  readonly headers?: readonly Header[];
  readonly note?: string;
}

/** An `application/problem+json` answer, as in RFC 9457. */
export function problem(status: number, detail: string | undefined, details: ProblemDetails = {}): Reply {
  const { headers = [], note } = details;
  const errors = details.errors?.map(({ in: part, pointer, message }) => ({ in: part, pointer, message }));
  const body = Buffer.from(JSON.stringify({ title: STATUS_CODES[status] ?? 'Error', status, detail, errors }));
  return { status, headers: [['Content-Type', 'application/problem+json'], ...headers], body, note };
}

/** The refusal of a request for one reason. */
export function refusal(status: number, entry: ProblemEntry, headers?: readonly Header[]): Reply {
  return problem(status, entry.message, { errors: [entry], headers });
}

/** The members under which the body of an error repeats its status. */
export const STATUS_MEMBER = /^(?:status|status_?code|code)$/i;

export function headerOf(headers: readonly Header[], lowerCaseName: string): string | undefined {
  return headers.find(([name]) => name.toLowerCase() === lowerCaseName)?.[1];
}

const HOP_BY_HOP = new Set([
  ...['connection', 'keep-alive', 'proxy-authenticate', 'proxy-authorization', 'proxy-connection'],
  ...['te', 'trailer', 'transfer-encoding', 'upgrade'],
]);

/** Without those that concern only one connection: the standard ones, and those that `Connection` names. */
export function endToEndHeaders(headers: readonly Header[]): Header[] {
  const named = headers.flatMap(([name, value]) =>
    name.toLowerCase() === 'connection' ? value.toLowerCase().split(/[\s,]+/) : [],
  );
  return headers.filter(([name]) => !HOP_BY_HOP.has(name.toLowerCase()) && !named.includes(name.toLowerCase()));
}
