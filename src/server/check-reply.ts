import { Readable } from 'node:stream';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { type CheckedMessage, report } from '../core/openapi/checked-message.ts';
import { appendHeader } from '../core/openapi/messages.ts';
import type { Operation } from '../core/openapi/model.ts';
import { attempt } from '../core/openapi/reader.ts';
import { decompress } from './compression.ts';
import type { Reply } from './exchange.ts';
import type { ServedApi } from './load.ts';
import { checkFairly } from './time-limit.ts';

/** A fault in the description of a response is no reason to withhold one that a real service gave. */
export function checkReply(api: ServedApi, operation: Operation, reply: Reply, method: string): CheckedMessage {
  const checked = attempt(() => checkFairly(() => check(api, operation, reply, method)));
  if (!(checked instanceof JsonKnifeError)) return checked;
  return {
    problems: [],
    parameters: new Map(),
    unchecked: [`all of it, as its description has an error: ${checked.message}`],
  };
}

/** A streamed body is passed on as it comes, so only the status and the headers are checked then. */
function check(
  { checker, maxBody }: ServedApi,
  operation: Operation,
  { status, headers: list, body }: Reply,
  method: string,
): CheckedMessage {
  const headers = new Map<string, string>();
  for (const [name, value] of list) appendHeader(headers, name, value);
  const withoutBody = (reason: string): CheckedMessage => ({
    ...checker.checkResponse(operation, { status, headers }, 'HEAD'),
    unchecked: [`the body, ${reason}`],
  });
  if (body instanceof Readable) return withoutBody('which is streamed');
  const sent = body && Buffer.from(body.buffer, body.byteOffset, body.length);
  const bytes = sent && decompress(sent, headers.get('content-encoding'), maxBody);
  if (bytes === 'malformed') {
    const result = withoutBody('which cannot be decompressed');
    const message = `expected a body in the encoding ${headers.get('content-encoding')}, found other bytes`;
    report(result, 'body', [], 'content', operation.origin, message);
    return result;
  }
  if (typeof bytes === 'string') return withoutBody(`whose compressed form is ${bytes}`);
  return checker.checkResponse(operation, { status, headers, body: bytes }, method);
}
