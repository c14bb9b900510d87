import { admit, failureReply } from './admit.ts';
import { preflightReply, withCors } from './cors.ts';
import type { Docs } from './docs.ts';
import { ClientGone, type Incoming, type Reply, type Responder } from './exchange.ts';
import type { ServedApi } from './load.ts';

/** All that decides the answer to a request, whatever carries it. */
export interface Service {
  readonly api: ServedApi;
  readonly respond: Responder;
  readonly docs?: Docs;
  readonly cors?: boolean;
}

/** The reply to any request. It rejects only with `ClientGone`. */
export async function answer({ api, respond, docs, cors }: Service, incoming: Incoming): Promise<Reply> {
  let reply: Reply;
  try {
    const outcome =
      (cors ? preflightReply(incoming) : undefined) ?? docs?.reply(incoming) ?? (await admit(api, incoming));
    if ('checked' in outcome) {
      reply = await respond(outcome);
      const { unchecked } = outcome.checked;
      const note = [`not checked in the request: ${unchecked.join(', ')}`, reply.note ?? []].flat().join('; ');
      if (unchecked.length > 0) reply = { ...reply, note };
    } else reply = outcome;
  } catch (error) {
    if (error instanceof ClientGone) throw error;
    reply = failureReply(error, incoming);
  }
  return cors ? withCors(reply, incoming) : reply;
}
