import { get as httpGet, type IncomingMessage } from 'node:http';
import { get as httpsGet } from 'node:https';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { getProxyForUrl } from 'proxy-from-env';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { displayUrl } from '../core/diagnostics/url.ts';
import { errorCode } from './system.ts';

export interface RemoteLimits {
  readonly mebibytes: number;
  readonly seconds: number;
}

export const REMOTE_LIMITS: RemoteLimits = { mebibytes: 64, seconds: 30 };
const MAX_REDIRECTS = 10;

export interface RemoteFile {
  /** Where the bytes came from, after redirects. */
  readonly url: string;
  readonly bytes: Buffer;
}

/** Downloads a document, following redirects and the proxy variables. The time limit covers all of it. */
export async function fetchRemote(location: string, limits: RemoteLimits = REMOTE_LIMITS): Promise<RemoteFile> {
  const signal = AbortSignal.timeout(limits.seconds * 1000);
  // A proxy that never answers leaves the request without a socket, which the signal alone would not end.
  const deadline = new Promise<never>((_resolve, reject) => signal.addEventListener('abort', reject));
  try {
    return await Promise.race([follow(new URL(location), signal, limits), deadline]);
  } catch (error) {
    const reason = signal.aborted
      ? `it took longer than the limit of ${limits.seconds} seconds`
      : describe(error, limits);
    throw new JsonKnifeError(`cannot fetch: ${reason}`, { place: { file: displayUrl(location) } });
  }
}

function describe(error: unknown, limits: RemoteLimits): string {
  const code = errorCode(error);
  if (code === 'ERR_BUFFER_TOO_LARGE') return tooLarge(limits);
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'the host name does not resolve';
  if (code === 'ECONNREFUSED') return 'the connection was refused';
  if (code === 'ECONNRESET') return 'the connection broke';
  return (error instanceof Error && error.message) || code || 'the request failed';
}

function tooLarge(limits: RemoteLimits): string {
  return `it is larger than the limit of ${limits.mebibytes} MiB`;
}

async function follow(start: URL, signal: AbortSignal, limits: RemoteLimits): Promise<RemoteFile> {
  let url = start;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await request(url, signal);
    const { statusCode = 0, statusMessage = '', headers } = response;
    if (statusCode >= 200 && statusCode < 300) return { url: url.href, bytes: await readBody(response, limits) };
    response.destroy();
    if (statusCode < 300 || statusCode >= 400 || !headers.location) {
      throw new Error(`the server answered ${statusCode} ${statusMessage}`.trim());
    }
    url = new URL(headers.location, url);
    if (url.protocol !== 'http:' && url.protocol !== 'https:')
      throw new Error(`it redirects to a ${url.protocol} address`);
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

function request(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
  const secure = url.protocol === 'https:';
  const proxy = getProxyForUrl(url.href);
  const agent = proxy === '' ? false : new (secure ? HttpsProxyAgent : HttpProxyAgent)(proxy);
  const headers = {
    accept: 'application/json, application/yaml;q=0.9, */*;q=0.8',
    'accept-encoding': 'gzip, br',
    'user-agent': 'json-cli',
  };
  return new Promise((resolve, reject) => {
    (secure ? httpsGet : httpGet)(url, { agent, headers, signal }, resolve).on('error', reject);
  });
}

async function readBody(response: IncomingMessage, limits: RemoteLimits): Promise<Buffer> {
  const maxOutputLength = limits.mebibytes * 1024 * 1024;
  const chunks: Buffer[] = [];
  let size = 0;
  if (Number(response.headers['content-length']) > maxOutputLength) {
    response.destroy();
    throw new Error(tooLarge(limits));
  }
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxOutputLength) throw new Error(tooLarge(limits));
    chunks.push(chunk);
  }
  let body = Buffer.concat(chunks);
  if (response.headers['content-encoding'] === 'br') body = brotliDecompressSync(body, { maxOutputLength });
  // Unpacked here, whether by content encoding or as a .gz file, so that the limit counts what it unpacks to.
  for (let layer = 0; layer < 2 && body[0] === 0x1f && body[1] === 0x8b; layer++)
    body = gunzipSync(body, { maxOutputLength });
  return body;
}
