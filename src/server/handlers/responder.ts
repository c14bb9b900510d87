// Calls a user's functions. `input.ts` makes their first argument, `results.ts` makes a response of what they give, and
// `application.ts` finds them and their hooks.

import { count } from '../../core/diagnostics/words.ts';
import { errorClassesOf } from '../../core/openapi/contract.ts';
import { responseFor } from '../../core/openapi/lookup.ts';
import { isFormType, isJsonType } from '../../core/openapi/media-types.ts';
import type { Operation } from '../../core/openapi/model.ts';
import { refuseAccept } from '../admit.ts';
import { checkReply } from '../check-reply.ts';
import { type Admitted, fetchRequest, problem, type Reply, type Responder, refusal } from '../exchange.ts';
import { withDeadline } from '../limits.ts';
import type { ServedApi } from '../load.ts';
import { internalError, responseNote } from '../log.ts';
import { discard, isAsyncIterable, isSource, type Source, sourceOf } from '../streams.ts';
import type { Application, FoundHandler } from './application.ts';
import type { ResultOptions } from './items.ts';
import { hasMembers } from './placed.ts';
import { ResultWriter } from './results.ts';
import type { Call } from './types.ts';

export interface HandlerOptions extends ResultOptions {
  /** How long a handler may take, not counting the time in which it reads an upload. */
  readonly milliseconds: number;
}

/** A handler that can be sent JSON expects checked members, and must not get raw XML in their place. */
function refuseUndecoded({ checked: { body, match }, isRaw }: Admitted): Reply | undefined {
  if (!body || body.value !== undefined || body.plain !== undefined || isRaw) return undefined;
  const decodable = [...(match.operation.request?.content.keys() ?? [])].filter(
    (name) => isJsonType(name) || isFormType(name),
  );
  if (decodable.length === 0) return undefined;
  const message = `this server does not decode ${body.media.name}; send ${decodable.join(' or ')}`;
  return refusal(415, { in: 'header', pointer: '/Content-Type', message });
}

/** One call of a handler. Its `Request` is made when it is first needed. */
class HandlerCall implements Call {
  readonly operationId: string;
  input: unknown;
  context: Call['context'];
  #request?: Request;
  #controller?: AbortController;
  #isAborted = false;
  readonly #admitted: Admitted;

  constructor(admitted: Admitted, state: object | undefined) {
    this.#admitted = admitted;
    this.operationId = admitted.checked.match.operation.id as string;
    this.input = admitted.values?.input;
    this.context = admitted.principal === undefined ? { ...state } : { ...state, principal: admitted.principal };
  }

  get request(): Request {
    if (this.#request) return this.#request;
    const { incoming, body } = this.#admitted;
    this.#controller = new AbortController();
    if (this.#isAborted) this.#controller.abort();
    else incoming.onAbort(() => HandlerCall.abort(this));
    this.#request = fetchRequest(incoming, body, this.#controller.signal);
    return this.#request;
  }

  /** Tells the handler, by its request's signal, that nobody waits for its answer. */
  static abort(call: HandlerCall): void {
    call.#isAborted = true;
    call.#controller?.abort();
  }
}

function isPromise(value: unknown): value is Promise<unknown> {
  return typeof (value as Promise<unknown> | undefined)?.then === 'function';
}

const SETTLED = Promise.resolve();

/** What is the same for every call. */
interface Setup extends HandlerOptions {
  readonly api: ServedApi;
  readonly writer: ResultWriter;
  readonly around: Application['hooks']['around'];
}

/** Calls the function that is named by the operation's id. Throws at once if an operation has none. */
export function handlerResponder(api: ServedApi, application: Application, options: HandlerOptions): Responder {
  const found = application.handlersFor(api.description.operations);
  const setup = { ...options, api, writer: new ResultWriter(api, options), around: application.hooks.around };
  return (admitted) =>
    refuseAccept(admitted) ??
    refuseUndecoded(admitted) ??
    new HandlerRun(
      setup,
      admitted,
      found.get(admitted.checked.match.operation) as FoundHandler,
      application.state,
    ).reply();
}

/** Takes one call from the handler's start to its checked reply. */
class HandlerRun {
  private readonly call: HandlerCall;
  private readonly operation: Operation;
  /** What the handler itself threw, as against the hook around it. */
  private handlerError: unknown = undefined;
  /** What the handler returned to the hook around it. */
  private handlerResult: unknown = undefined;
  private finished: Reply | undefined = undefined;

  constructor(
    private readonly setup: Setup,
    private readonly admitted: Admitted,
    private readonly handler: FoundHandler,
    state: object | undefined,
  ) {
    this.call = new HandlerCall(admitted, state);
    this.operation = admitted.checked.match.operation;
  }

  reply(): Reply | Promise<Reply> {
    const pending = this.run();
    // A handler that waits for nothing has finished a moment later, and then needs no timer.
    return this.finished ?? SETTLED.then(() => this.finished ?? this.withTimeout(pending));
  }

  private async run(): Promise<Reply> {
    const { writer, around } = this.setup;
    let hasResult = false;
    try {
      const given = around ? around(this.call, () => this.next()) : this.handle();
      const result = isPromise(given) ? await given : given;
      hasResult = true;
      const reply = writer.result(this.operation, result, this.admitted.incoming.headers.get('accept'));
      this.finished = this.verified(isPromise(reply) ? await reply : reply);
      return this.finished;
    } catch (error) {
      if (!hasResult) this.dropResult();
      return this.failed(error, around !== undefined && !hasResult && error !== this.handlerError);
    }
  }

  /** Cancels the stream that the handler has returned to a hook which then failed. */
  private dropResult(): void {
    const result = this.handlerResult;
    const members = hasMembers(result) ? Object.values(result) : [];
    for (const body of [result instanceof Response ? result.body : result, ...members]) {
      if (isAsyncIterable(body) && !(body as ReadableStream).locked) sourceOf(body).cancel();
    }
  }

  private handle(): unknown {
    const { call } = this;
    const { run, readsRequest } = this.handler;
    return run(call.input, (readsRequest ? call.request : undefined) as Request, call.context);
  }

  private async next(): Promise<unknown> {
    try {
      this.handlerResult = await this.handle();
      return this.handlerResult;
    } catch (error) {
      this.handlerError = error;
      throw error;
    }
  }

  private verified(reply: Reply, isThrown = false): Reply {
    if (reply.validJson !== undefined) return reply;
    const verdict = checkReply(this.setup.api, this.operation, reply, this.admitted.incoming);
    const note = isThrown && verdict.problems.length === 0 ? undefined : responseNote(verdict);
    // An error may stand in for any response, except one that promises the members of a class.
    const described = isThrown ? responseFor(this.operation, String(reply.status)) : undefined;
    const isBound = !isThrown || (described !== undefined && errorClassesOf(described).length > 0);
    if (this.setup.enforce && isBound && verdict.problems.length > 0) {
      discard(reply.body);
      return problem(500, undefined, { note });
    }
    if (isSource(reply.body)) this.abortWith(reply.body);
    return note === undefined ? reply : { ...reply, note };
  }

  /** Has the call aborted when its body is cancelled. */
  private abortWith(body: Source): void {
    const { cancel } = body;
    body.cancel = () => {
      HandlerCall.abort(this.call);
      cancel();
    };
  }

  private async failed(error: unknown, isFromHook: boolean): Promise<Reply> {
    const { incoming, upload } = this.admitted;
    // Whatever a function makes of an upload that broke off, the fault is the client's.
    if (upload?.failure) throw upload.failure;
    const declared = await this.setup.writer
      .thrown(this.operation, error, isFromHook)
      .catch((failure) => internalError(failure, incoming));
    return declared ? (declared.note ? declared : this.verified(declared, true)) : internalError(error, incoming);
  }

  private withTimeout(pending: Promise<Reply>): Promise<Reply> {
    const { milliseconds } = this.setup;
    const { upload } = this.admitted;
    const late = (): Reply => {
      HandlerCall.abort(this.call);
      pending.then(
        ({ body }) => discard(body),
        () => {},
      );
      const message = `the handler did not answer within ${count(milliseconds / 1000, 'second')}`;
      return problem(504, message, { note: message });
    };
    return withDeadline(pending, milliseconds, late, upload && (() => milliseconds - upload.idleMilliseconds()));
  }
}
