import { Readable } from 'node:stream';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { listSome, nearest, quote } from '../core/diagnostics/words.ts';
import { placeOf } from '../core/formats/document.ts';
import { isFormType, isJsonType } from '../core/openapi/media-types.ts';
import { type Operation, operationName } from '../core/openapi/model.ts';
import { internalError, refuseAccept } from './admit.ts';
import { checkReply } from './check-reply.ts';
import { type Admitted, problem, type Reply, type Responder, refusal } from './exchange.ts';
import { RequestDecoder } from './handler-input.ts';
import { resultReply, thrownReply } from './handler-output.ts';
import type { Members } from './javascript-values.ts';
import type { ServedApi } from './load.ts';
import { responseNote } from './log.ts';
import type { Handler } from './options.ts';

export interface HandlerOptions {
  /** Answers 500 in place of a response that breaks the description. */
  readonly enforce?: boolean;
  /** What messages call the handlers: the name of their module. */
  readonly file?: string;
}

/** The function for each operation. A CommonJS module may have its exports under `default`. */
function findHandlers({ description }: ServedApi, handlers: object, file: string | undefined): Map<Operation, Handler> {
  const owners = [handlers, (handlers as Members).default].filter((owner) => Object(owner) === owner) as Members[];
  const found = new Map<Operation, Handler>();
  for (const operation of description.operations) {
    const { id, origin } = operation;
    if (id === undefined) {
      throw new JsonKnifeError(`${operationName(operation)} has no operationId, so no handler can be named for it`, {
        code: 'not-found',
        place: placeOf(origin.file.document, origin.path),
      });
    }
    const owner = owners.find(
      (one) => typeof one[id] === 'function' && (Object.hasOwn(one, id) || !(id in Object.prototype)),
    );
    // Node copies some of those to named exports, but their `this` is still the original object.
    if (owner) found.set(operation, (owner[id] as Handler).bind(owners.findLast((one) => one[id] === owner[id])));
  }
  const missing = description.operations.filter((operation) => !found.has(operation));
  if (missing.length === 0) return found;
  const ids = new Set(description.operations.map(({ id }) => id));
  const close = nearest(
    missing[0].id ?? '',
    owners.flatMap(Object.keys).filter((name) => !ids.has(name)),
  );
  const names = missing.map((operation) => `${quote(operation.id ?? '')} (${operationName(operation)})`);
  throw new JsonKnifeError(`there is no handler for ${listSome(names)}`, {
    code: 'not-found',
    place: file === undefined ? undefined : { file },
    hint: close
      ? `is ${quote(close)} meant to be ${quote(missing[0].id ?? '')}?`
      : 'export a function named by each operation id',
  });
}

/** A handler that can be sent JSON expects checked members, and must not get raw XML in their place. */
function refuseUndecoded({ checked: { body, match } }: Admitted): Reply | undefined {
  if (!body || body.value !== undefined) return undefined;
  const decodable = [...(match.operation.request?.content.keys() ?? [])].filter(
    (name) => isJsonType(name) || isFormType(name),
  );
  if (decodable.length === 0) return undefined;
  const message = `this server does not decode ${body.media.name}; send ${decodable.join(' or ')}`;
  return refusal(415, { in: 'header', pointer: '/Content-Type', message });
}

function fetchRequest({ incoming, body }: Admitted): Request {
  const { method, target } = incoming;
  const controller = new AbortController();
  incoming.onAbort(() => controller.abort());
  const request = new Request(incoming.origin() + target, {
    method: /^(?:TRACE|TRACK|CONNECT)$/.test(method) ? 'POST' : method,
    headers: incoming.headerList().map(([name, value]) => [name, value]),
    body: method === 'GET' || method === 'HEAD' || !body?.length ? undefined : body,
    signal: controller.signal,
  });
  // `Request` refuses to be made with those three methods.
  return request.method === method ? request : Object.defineProperty(request, 'method', { value: method });
}

/** Calls the function that is named by the operation's id. Throws at once if an operation has none. */
export function handlerResponder(api: ServedApi, handlers: object, { enforce, file }: HandlerOptions = {}): Responder {
  const found = findHandlers(api, handlers, file);
  const decoder = new RequestDecoder(api.checker);
  return async (request) => {
    const refused = refuseAccept(request) ?? refuseUndecoded(request);
    if (refused) return refused;
    const { incoming, checked } = request;
    const { operation } = checked.match;
    const { input } = decoder.decode(checked, request.body);
    const accept = incoming.headers.get('accept');
    let reply: Reply;
    try {
      reply = await resultReply(operation, await found.get(operation)?.(input, fetchRequest(request)), accept);
    } catch (error) {
      return thrownReply(api, operation, error)
        .then((declared) => declared ?? internalError(error, incoming))
        .catch((failure) => internalError(failure, incoming));
    }
    const verdict = checkReply(api, operation, reply, incoming.method);
    const note = responseNote(verdict);
    if (!enforce || verdict.problems.length === 0) return { ...reply, note };
    if (reply.body instanceof Readable) reply.body.destroy();
    return problem(500, undefined, { note });
  };
}
