import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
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

function megabytesOf(pid) {
  return (Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
}

export default async function serve() {
  const books = generated('books.openapi.json', (path) => writeFileSync(path, JSON.stringify(DESCRIPTION)));
  const ours = (file) => (port) => jsonCli('serve', file, '--offline', '--port', port);
  const prism = (file) => (port) => peer('prism', 'mock', file, '--host', '127.0.0.1', '--port', port);

  const theirs = await withServer(prism(books), timePerRequest(2000));
  await withServer(ours(books), async (server) => {
    const own = await timePerRequest(20_000)(server);
    const rates = `${Math.round(1 / own)} a second against ${Math.round(1 / theirs)}`;
    row('Validated requests to the mock, against Prism', theirs / own, '×', { atLeast: 10 }, rates);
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
