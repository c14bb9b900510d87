import { Agent, type ClientRequest, type IncomingMessage, request as requestHttp } from 'node:http';
import { Readable } from 'node:stream';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { displayUrl } from '../core/diagnostics/url.ts';
import { count } from '../core/diagnostics/words.ts';
import { isJsonType } from '../core/openapi/media-types.ts';
import { splitTarget } from '../core/openapi/messages.ts';
import { percentDecode } from '../core/openapi/percent.ts';
import { isEventStream } from '../core/openapi/sequences.ts';
import { errorCode } from '../node/system.ts';
import { refuseAccept } from './admit.ts';
import { checkReply } from './check-reply.ts';
import {
  type Admitted,
  endToEndHeaders,
  type Header,
  headerOf,
  problem,
  type Reply,
  type Responder,
} from './exchange.ts';
import type { ServedApi } from './load.ts';
import { responseNote } from './log.ts';
import { headerPairs } from './node-http.ts';

const REPEATABLE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE']);
const GATHERING_MILLISECONDS = 1000;

class UpstreamTimeout extends Error {}

/** The one server that a proxy talks to. Nothing in a request has a say in which that is. */
export class Upstream {
  private readonly url: URL;
  private readonly agent: Agent;
  private readonly send: typeof requestHttp;

  constructor(
    address: string,
    readonly timeoutSeconds: number,
  ) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.search !== '' || url.hash !== '') {
      throw new JsonKnifeError(
        `the upstream must be an http or https URL without a query, not ${displayUrl(address)}`,
        {
          code: 'usage',
          hint: 'write it as in --proxy http://localhost:3000',
        },
      );
    }
    this.url = url;
    const secure = url.protocol === 'https:' ? process.getBuiltinModule('node:https') : undefined;
    this.agent = new (secure?.Agent ?? Agent)({ keepAlive: true });
    this.send = secure?.request ?? requestHttp;
  }

  /**
   * Rejects if there is no whole answer in time. A body of more than `limit` bytes, or of events, is streamed. So is
   * one that keeps arriving and is not JSON, such as a download or a feed; `enforce` waits longer for its end.
   */
  async forward(request: Admitted, limit: number, enforce: boolean): Promise<Reply> {
    let outgoing: ClientRequest | undefined;
    let hasTimedOut = false;
    const timer = setTimeout(() => {
      hasTimedOut = true;
      outgoing?.destroy();
    }, 1000 * this.timeoutSeconds);
    let isAbandoned = false;
    request.incoming.onAbort(() => {
      isAbandoned = true;
      outgoing?.destroy();
    });
    const exchange = (): Promise<IncomingMessage> =>
      new Promise((resolve, reject) => {
        outgoing = this.open(request).on('response', resolve).on('error', reject);
        outgoing.on('close', () => reject(new Error('the connection was closed')));
        outgoing.end(request.body);
      });
    try {
      const response = await exchange().catch((error) => {
        // The upstream may close an idle connection just as it is used again.
        const isStale = outgoing?.reusedSocket && errorCode(error) === 'ECONNRESET' && !hasTimedOut && !isAbandoned;
        if (isStale && REPEATABLE_METHODS.has(request.incoming.method)) return exchange();
        throw error;
      });
      const headers = endToEndHeaders(headerPairs(response.rawHeaders));
      const type = headerOf(headers, 'content-type');
      const patience = Math.min(500 * this.timeoutSeconds, enforce ? Infinity : GATHERING_MILLISECONDS);
      const deadline = type === undefined || isJsonType(type) ? Infinity : performance.now() + patience;
      return {
        status: response.statusCode ?? 502,
        headers,
        body: isEventStream(type ?? '') ? response : await gather(response, limit, deadline),
      };
    } catch (error) {
      throw hasTimedOut ? new UpstreamTimeout() : error;
    } finally {
      clearTimeout(timer);
    }
  }

  private open({ incoming, checked, body }: Admitted): ClientRequest {
    const { hostname, port, host, pathname, username, password } = this.url;
    const passed = endToEndHeaders(incoming.headerList()).filter(
      ([name]) => !/^(?:host|content-length|expect)$/i.test(name),
    );
    const headers: Header[] = [['Host', host], ...passed];
    if (body?.length || !/^(?:GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(incoming.method)) {
      headers.push(['Content-Length', String(body?.length ?? 0)]);
    }
    if (username !== '' && !incoming.headers.has('authorization')) {
      headers.push([
        'Authorization',
        `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString('base64')}`,
      ]);
    }
    // The path of the upstream's URL takes the place of the description's base path.
    const prefix = pathname.replace(/\/+$/, '');
    const [path] = splitTarget(incoming.target);
    const within = path
      .split('/')
      .slice(checked.match.basePath.split('/').length)
      .map((segment) => `/${segment}`);
    return this.send({
      agent: this.agent,
      hostname: hostname.replace(/^\[|\]$/g, ''),
      port,
      method: incoming.method,
      path: prefix === '' ? incoming.target : prefix + within.join('') + incoming.target.slice(path.length),
      headers: headers.flat() as unknown as Record<string, string>,
    });
  }
}

/** The whole body or, once it goes on past the limit or the deadline, a stream of it. */
async function gather(response: IncomingMessage, limit: number, deadline: number): Promise<Buffer | Readable> {
  const chunks: Buffer[] = [];
  let size = 0;
  let isCut = false;
  for await (const chunk of response.iterator({ destroyOnReturn: false })) {
    chunks.push(chunk);
    size += chunk.length;
    isCut = size > limit || (performance.now() > deadline && !response.complete);
    if (isCut) break;
  }
  if (!isCut) return Buffer.concat(chunks);
  const whole = async function* (): AsyncGenerator<Buffer> {
    yield* chunks;
    yield* response;
  };
  return Readable.from(whole(), { objectMode: false }).on('close', () => response.destroy());
}

/** Passes valid requests on, and checks the answers. With `enforce`, one that breaks the description becomes a 502. */
export function proxyResponder(api: ServedApi, upstream: Upstream, enforce: boolean): Responder {
  return async (request) => {
    const refused = refuseAccept(request);
    if (refused) return refused;
    let reply: Reply;
    try {
      reply = await upstream.forward(request, api.maxBody, enforce);
    } catch (error) {
      const late = `the upstream did not answer within ${count(upstream.timeoutSeconds, 'second')}`;
      if (error instanceof UpstreamTimeout) return problem(504, late, { note: late });
      return problem(502, 'the upstream gave no answer', {
        note: `the upstream failed: ${errorCode(error) ?? (error as Error).message}`,
      });
    }
    if (reply.status < 200 || reply.status > 999) return problem(502, `the upstream gave the status ${reply.status}`);
    const verdict = checkReply(api, request.checked.match.operation, reply, request.incoming.method);
    const note = responseNote(verdict);
    if (!enforce || verdict.problems.length === 0) return { ...reply, note };
    if (reply.body instanceof Readable) reply.body.destroy();
    return problem(502, 'the response of the upstream breaks the description', { errors: verdict.problems, note });
  };
}
