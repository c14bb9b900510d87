import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { errorCode } from '../node/system.ts';
import { refusal } from './exchange.ts';
import { withDeadline } from './limits.ts';
import { type LogEntry, logLine } from './log.ts';
import { NodeIncoming, serveRequest, writeReply } from './node-http.ts';
import type { Service } from './service.ts';

const MAX_HEADER_MILLISECONDS = 10_000;

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  /** How long a client may take to send its request, and running requests to finish at the end. */
  readonly timeout: number;
  readonly log: (line: string) => void;
}

const CLIENT_ERRORS: ReadonlyMap<string | undefined, readonly [status: number, message: string]> = new Map([
  ['ERR_HTTP_REQUEST_TIMEOUT', [408, 'the request took too long to arrive']],
  ['HPE_HEADER_OVERFLOW', [431, 'the request line and headers are too large']],
]);

/** A `node:http` server for a service, which may be replaced while it runs. */
export class Listener {
  private readonly server: Server;
  /** The latest response of each connection, until it is closed. */
  private readonly latest = new Map<Duplex, ServerResponse | undefined>();
  private isClosing = false;
  private turn?: Promise<void>;

  constructor(
    public service: Service,
    private readonly options: ListenOptions,
  ) {
    // The service times the body itself, since an upload that is streamed may take any time as long as it keeps coming.
    const headersTimeout = Math.min(1000 * options.timeout, MAX_HEADER_MILLISECONDS);
    this.server = createServer({ requestTimeout: 0, headersTimeout, connectionsCheckingInterval: 500 });
    // Node keeps a list for the timers of each length, which would otherwise be made and dropped for every request.
    const keeper = setInterval(() => {}, 1000 * options.timeout).unref();
    this.server.on('close', () => clearInterval(keeper));
    this.server.on('connection', (socket) => socket.on('close', () => this.latest.delete(socket)));
    this.server.on('request', (request, response) => this.serve(request, response));
    // A client that asks first is told to send its body only once it has been let in.
    this.server.on('checkContinue', (request, response) => {
      let hasAnswered = false;
      this.serve(request, response, () => {
        if (!hasAnswered && !response.headersSent) response.writeContinue();
        hasAnswered = true;
      });
    });
    this.server.on('clientError', (error, socket) => this.refuseMalformed(error, socket));
  }

  /** Promises the URL. */
  async listen(): Promise<string> {
    const { host, port } = this.options;
    await new Promise<void>((resolve, reject) => {
      this.server.on('error', (error) => reject(listenFailure(error, host, port))).listen(port, host, resolve);
    });
    return `http://${host.includes(':') ? `[${host}]` : host}:${(this.server.address() as AddressInfo).port}`;
  }

  /** Takes no more connections, and waits for running requests. */
  async close(): Promise<void> {
    this.server.close();
    this.isClosing = true;
    for (const response of this.running()) response.shouldKeepAlive = false;
    await this.finishRunning();
    this.server.closeAllConnections();
  }

  /** Waits for the requests that are running now, for at most the timeout. */
  async finishRunning(): Promise<void> {
    const ends = this.running().map((response) => new Promise((resolve) => response.once('close', resolve)));
    await withDeadline<unknown>(Promise.all(ends), 1000 * this.options.timeout, () => undefined);
  }

  private running(): ServerResponse[] {
    return [...this.latest.values()].filter((response) => response !== undefined);
  }

  private serve(request: IncomingMessage, response: ServerResponse, onRead?: () => void): void {
    const { socket } = request;
    const milliseconds = 1000 * this.options.timeout;
    if (this.isClosing) response.shouldKeepAlive = false;
    this.latest.set(socket, response);
    const incoming = new NodeIncoming(request, response, { milliseconds, onRead, isSoleReader: true });
    const report = (entry: LogEntry): void => {
      this.options.log(logLine(entry));
      if (this.latest.get(socket) === response) this.latest.set(socket, undefined);
      // The rest of a body that was refused is read and dropped, but not for ever.
      if (!incoming.isComplete && !socket.destroyed)
        setTimeout(() => request.complete || socket.destroy(), milliseconds).unref();
    };
    serveRequest(this.service, incoming, response, report, this.endOfTurn);
  }

  /** The replies of one turn of the event loop wait for one promise, as writing them in a row takes a tenth less time. */
  private readonly endOfTurn = (): Promise<void> => {
    this.turn ??= new Promise((resolve) => {
      setImmediate(() => {
        this.turn = undefined;
        resolve();
      });
    });
    return this.turn;
  };

  /** Refuses what never became a request, or stopped being one halfway through its body. */
  private refuseMalformed(error: Error, socket: Duplex): void {
    const code = errorCode(error);
    const [status, message] = CLIENT_ERRORS.get(code) ?? [400, 'this is not a well-formed HTTP request'];
    const response = this.latest.get(socket);
    const isSilent = (socket as Socket).bytesRead === 0;
    const isGone = code === 'ECONNRESET' || code === 'HPE_INVALID_EOF_STATE' || !socket.writable;
    if (isSilent || isGone || response?.headersSent) {
      socket.destroy();
      return;
    }
    const reply = refusal(status, { in: response ? 'body' : 'header', pointer: '', message }, [
      ['Connection', 'close'],
    ]);
    if (response) {
      writeReply(response, reply, new NodeIncoming(response.req, response));
      return;
    }
    const head = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...reply.headers.map((header) => header.join(': '))];
    const body = reply.body as Buffer;
    socket.end(`${head.join('\r\n')}\r\nContent-Length: ${body.length}\r\n\r\n${body}`, () => socket.destroy());
    this.options.log(logLine({ method: '-', target: '-', status, milliseconds: 0, note: message }));
  }
}

function listenFailure(error: Error, host: string, port: number): JsonKnifeError {
  const code = errorCode(error);
  if (code === 'EADDRINUSE' || code === 'EACCES') {
    const reason = code === 'EACCES' ? 'may not be used by this user' : 'is already in use';
    return new JsonKnifeError(`the port ${port} on ${host} ${reason}`, {
      code: 'network',
      hint: 'choose another with --port; --port 0 picks a free one',
    });
  }
  const isUnknown = code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN';
  const reason = isUnknown ? 'it is not an address of this machine' : error.message;
  return new JsonKnifeError(`cannot listen on ${host}: ${reason}`, { code: 'network' });
}
