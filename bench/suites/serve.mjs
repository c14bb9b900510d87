import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { ENVIRONMENT, generated, jsonCli, peer, ROOT, row, speedRow } from '../harness.mjs';
import { GITHUB } from './openapi.mjs';

const CONNECTIONS = 16;

const BOOK = {
  type: 'object',
  required: ['title', 'year'],
  properties: {
    title: { type: 'string', minLength: 1 },
    year: { type: 'integer', minimum: 1450 },
    isbn: { type: 'string', pattern: '^[0-9]{13}$' },
    tags: { type: 'array', items: { type: 'string', enum: ['novel', 'classic'] } },
  },
};
const DESCRIPTION = {
  openapi: '3.0.3',
  info: { title: 'Books', version: '1' },
  paths: {
    '/shelves/{shelf}/books': {
      post: {
        operationId: 'addBook',
        parameters: [
          { name: 'shelf', in: 'path', required: true, schema: { type: 'integer' } },
          { name: 'notify', in: 'query', schema: { type: 'boolean' } },
        ],
        requestBody: { required: true, content: { 'application/json': { schema: BOOK } } },
        responses: { 201: { description: 'Added', content: { 'application/json': { schema: BOOK } } } },
      },
    },
  },
};

const BYTES = { content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } } };
const listOf = (name) => ({ type: 'array', items: { type: 'object', required: [name] } });
/** The book's operation, with one that streams and one whose errors are costly to explain. */
const HEAVY_DESCRIPTION = {
  ...DESCRIPTION,
  paths: {
    ...DESCRIPTION.paths,
    '/echo': {
      put: {
        operationId: 'echo',
        requestBody: BYTES,
        responses: { 200: { description: 'The same bytes', ...BYTES } },
        'x-input': { body: 'data', as: 'ReadableStream' },
      },
    },
    '/lists': {
      put: {
        operationId: 'lists',
        requestBody: {
          content: Object.fromEntries(
            ['application/json', 'application/jsonl', 'application/yaml', 'text/csv'].map((type) => [
              type,
              { schema: { oneOf: [listOf('a'), listOf('b')] } },
            ]),
          ),
        },
        responses: { 204: { description: 'Taken' } },
      },
    },
  },
};
const HANDLERS = `
export const addBook = async ({ title, year, isbn, tags }) => ({ title, year, isbn, tags });
export const echo = ({ data }) => data;
export const lists = () => {};
`;
/** Each of these is nearly 10 MiB when it is unpacked. */
const COSTLY_BODIES = [
  ['application/json', () => `[${'{},'.repeat(3_400_000)}{}]`],
  ['application/json', () => `[${'1,'.repeat(5_000_000)}1]`],
  ['application/json', () => `[${'{"a":"0123456789012345678901234567890123"},'.repeat(240_000)}{}]`],
  ['application/jsonl', () => '1\n'.repeat(5_000_000)],
  ['application/yaml', () => '- {}\n'.repeat(2_000_000)],
  ['text/csv', () => `a\n${'1\n'.repeat(5_000_000)}`],
];

/** Sends a body, and promises the status and the number of bytes that come back. */
async function put(port, path, chunks, headers) {
  const outgoing = httpRequest({ host: '127.0.0.1', port, path, method: 'PUT', headers, agent: false });
  Readable.from(chunks).pipe(outgoing);
  const [response] = await once(outgoing, 'response');
  let size = 0;
  for await (const chunk of response) size += chunk.length;
  return { status: response.statusCode, size };
}

async function streamingRow({ port, pid }) {
  const echo = async (count) => {
    const { size } = await put(port, '/echo', Array(count).fill(Buffer.alloc(1e6)));
    if (size !== count * 1e6) throw new Error(`${size} bytes came back`);
    return megabytesOf(pid, 'VmHWM');
  };
  const [small, large] = [await echo(100), await echo(1000)];
  const sizes = `${Math.round(large)} MB against ${Math.round(small)} MB`;
  row(
    'Peak memory of a streamed upload and download of 1 GB, against 100 MB',
    large / small,
    '×',
    { atMost: 1.25 },
    sizes,
  );
}

async function costlyRows({ port, pid }) {
  let longest = 0;
  for (const [type, make] of COSTLY_BODIES) {
    const body = gzipSync(make());
    const start = performance.now();
    const { status } = await put(port, '/lists', [body], { 'content-type': type, 'content-encoding': 'gzip' });
    if (status !== 400 && status !== 413 && status !== 204) throw new Error(`a costly body of ${type} got ${status}`);
    longest = Math.max(longest, (performance.now() - start) / 1000);
  }
  row('The longest answer to a costly body of 10 MiB', longest, 's', { atMost: 1 });
  row('Peak memory over those bodies', megabytesOf(pid, 'VmHWM'), 'MB', { atMost: 400 });
}

function requestOf(year) {
  const body = JSON.stringify({ title: 'Emma', year, isbn: '9780141439587', tags: ['novel', 'classic'] });
  const headers = `Host: localhost\r\nContent-Type: application/json\r\nContent-Length: ${body.length}`;
  return Buffer.from(`POST /shelves/7/books?notify=true HTTP/1.1\r\n${headers}\r\n\r\n${body}`);
}

/** Sends `total` requests on kept connections, and gives the seconds they took. Raw sockets leave the CPU to the server. */
async function load(port, total, request = requestOf(1815), status = /^201$/) {
  let unsent = total;
  const client = () =>
    new Promise((resolve, reject) => {
      const socket = connect(port, '127.0.0.1').setNoDelay(true).setEncoding('latin1').on('error', reject);
      let received = '';
      const next = () => (unsent-- > 0 ? socket.write(request) : resolve(socket.destroy()));
      socket.on('connect', next).on('data', (chunk) => {
        received += chunk;
        const bodyStart = received.indexOf('\r\n\r\n') + 4;
        const length = /content-length: (\d+)/i.exec(received)?.[1];
        const isWhole = length ? received.length >= bodyStart + Number(length) : received.endsWith('\r\n0\r\n\r\n');
        if (bodyStart < 4 || !isWhole) return;
        if (!status.test(received.slice(9, 12))) reject(new Error(`an unexpected answer:\n${received}`));
        received = '';
        next();
      });
    });
  const start = performance.now();
  await Promise.all(Array.from({ length: Math.min(CONNECTIONS, total) }, client));
  return (performance.now() - start) / 1000;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server, and runs `work` once it has answered a request. */
async function withServer(commandFor, work) {
  const port = await freePort();
  const [command, ...args] = commandFor(String(port));
  const start = performance.now();
  const child = spawn(command, args, { env: ENVIRONMENT, stdio: 'ignore' });
  try {
    for (;;) {
      if (child.exitCode !== null) throw new Error(`${args.join(' ')} exited ${child.exitCode}`);
      if (await load(port, 1, undefined, /./).catch(() => false)) break;
      await sleep(10);
    }
    return await work({ port, pid: child.pid, seconds: (performance.now() - start) / 1000 });
  } finally {
    child.kill('SIGKILL');
  }
}

/** Makes sure that an invalid request is refused, and warms the server up. */
async function prepare(port, total, validates = true) {
  await load(port, 1, requestOf(1), validates ? /^4/ : /^201$/);
  await load(port, total);
}

function timePerRequest(total) {
  return async ({ port }) => {
    await prepare(port, total);
    return (await load(port, total)) / total;
  };
}

function cpuPerRequest(total, validates) {
  return async ({ port, pid }) => {
    await prepare(port, total, validates);
    const before = cpuSecondsOf(pid);
    await load(port, total);
    return (cpuSecondsOf(pid) - before) / total;
  };
}

/** User and system time, which Linux counts in hundredths of a second. */
function cpuSecondsOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

function megabytesOf(pid, field = 'VmRSS') {
  return (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
}

/** The rows of a user's own functions, which need no peer but Fastify. */
export async function handlerRows() {
  const books = generated('books-2.openapi.json', (path) => writeFileSync(path, JSON.stringify(DESCRIPTION)));
  const heavy = generated('heavy.openapi.json', (path) => writeFileSync(path, JSON.stringify(HEAVY_DESCRIPTION)));
  const handlers = generated('handlers.mjs', (path) => writeFileSync(path, HANDLERS));
  const ours = (port) => jsonCli('serve', heavy, '--handlers', handlers, '--offline', '--port', port);
  const fastify = (port) => [process.execPath, join(ROOT, 'bench/peers/fastify-app.cjs'), books, port];
  // Other work on the machine only ever adds time, so each server gets the best of three turns.
  let [own, theirs] = [Infinity, Infinity];
  for (let turn = 0; turn < 3; turn++) {
    own = Math.min(own, await withServer(ours, cpuPerRequest(60_000)));
    theirs = Math.min(theirs, await withServer(fastify, cpuPerRequest(60_000)));
  }
  const times = `${Math.round(own * 1e6)} µs against ${Math.round(theirs * 1e6)} µs`;
  row(
    'Requests to a validated handler for a second of CPU time, against Fastify',
    theirs / own,
    '×',
    { atLeast: 0.7 },
    times,
  );
  await withServer(ours, streamingRow);
  await withServer(ours, costlyRows);
  return books;
}

export default async function serve() {
  const books = await handlerRows();
  const ours = (file) => (port) => jsonCli('serve', file, '--offline', '--port', port);
  const prism = (file) => (port) => peer('prism', 'mock', file, '--host', '127.0.0.1', '--port', port);

  const theirs = await withServer(prism(books), timePerRequest(2000));
  await withServer(ours(books), async (server) => {
    const own = await timePerRequest(20_000)(server);
    const rates = `${Math.round(1 / own)} a second against ${Math.round(1 / theirs)}`;
    row('Validated requests to the mock, against Prism', theirs / own, '×', { atLeast: 10 }, rates);
    // V8's young heap has its full size only after about 100,000 requests.
    await load(server.port, 100_000);
    const before = megabytesOf(server.pid);
    await load(server.port, 200_000);
    const after = megabytesOf(server.pid);
    const sizes = `${Math.round(before)} MB before, ${Math.round(after)} MB after`;
    row("The mock's memory over 200,000 more requests", after / before, '×', { atMost: 1.15 }, sizes);
  });

  const started = (server) => server;
  const [ourStart, theirStart] = [await withServer(ours(GITHUB), started), await withServer(prism(GITHUB), started)];
  speedRow("The start of a mock of GitHub's description, against Prism", ourStart, theirStart, 5);

  const app = (validator) => (port) => [
    process.execPath,
    join(ROOT, 'bench/peers/express-app.cjs'),
    validator,
    books,
    port,
  ];
  const bare = await withServer(app('none'), cpuPerRequest(8000, false));
  const withOurs = await withServer(app('json-knife'), cpuPerRequest(8000));
  const withTheirs = await withServer(app('peer'), cpuPerRequest(8000));
  const [own, other, none] = [withOurs, withTheirs, bare].map((seconds) => Math.round(seconds * 1e6));
  const times = `${own} µs against ${other} µs, and ${none} µs with neither`;
  row(
    'CPU time of a request through the middleware, against express-openapi-validator',
    withOurs / withTheirs,
    '×',
    { atMost: 1 },
    times,
  );
}
