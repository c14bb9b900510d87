import { type Diagnostic, JsonKnifeError } from '../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../core/diagnostics/url.ts';
import { count, quote } from '../core/diagnostics/words.ts';
import { note, printError, writeStderr } from '../node/output/messages.ts';
import { stopProgress } from '../node/output/progress.ts';
import { STDOUT, writeAll } from '../node/system.ts';
import { SERVICE_OPTIONS } from '../server/options.ts';
import { startServer } from '../server/serve.ts';
import { inputFlags, refuseTogether } from './flags/common.ts';
import { flagsOf, optionsOf } from './flags/from-table.ts';
import { referenceFlags, schemaFlags, schemaOptions } from './flags/schema.ts';
import { defineCommand, type Flags, type FlagValues } from './support/command.ts';

const flags = {
  host: { type: 'string', placeholder: 'address', default: '127.0.0.1', describe: 'Listen on this address' },
  port: {
    type: 'integer',
    placeholder: 'n',
    minimum: 0,
    default: 4010,
    describe: 'Listen on this port; 0 picks a free one',
  },
  proxy: {
    type: 'string',
    placeholder: 'url',
    describe: 'Pass valid requests to this server, and check its responses',
  },
  handlers: {
    type: 'repeatable',
    placeholder: 'module',
    describe: "Call this module's exports, named by operation id",
  },
  watch: { type: 'boolean', describe: 'Reload when the description or the handlers change' },
  ...flagsOf(SERVICE_OPTIONS),
  patches: schemaFlags.patches,
  ...referenceFlags,
  ...inputFlags,
} as const satisfies Flags;

type Values = FlagValues<typeof flags>;

export default defineCommand({
  name: 'serve',
  summary: 'Serve an OpenAPI description as a mock, a checking proxy or a validated service',
  arguments: { openapi: { describe: 'The description' } },
  flags,
  examples: [
    { describe: 'Mock an API, with its docs page at /docs', line: 'json-cli serve openapi.yaml --port 0' },
    {
      describe: 'See where a real service departs from its description',
      line: 'json-cli serve openapi.yaml --port 0 --proxy http://127.0.0.1:3000',
    },
    {
      describe: 'Call your own functions with decoded and checked requests',
      line: 'json-cli serve openapi.yaml --port 0 --handlers handlers.mjs --watch',
    },
  ],
  async run({ openapi }, values) {
    checkFlags(openapi, values);
    const log = new BatchedLog();
    const server = await startServer(openapi, {
      ...schemaOptions(values, values.from),
      // A server has no end to draw a progress line towards.
      progress: undefined,
      host: values.host,
      port: values.port,
      proxy: values.proxy,
      handlers: values.handlers,
      watch: values.watch,
      ...optionsOf(SERVICE_OPTIONS, values),
      maxBody: parseSize(values['max-body']),
      corsOrigin: values['cors-origin'].length > 0 ? values['cors-origin'] : undefined,
      log: (line) => log.add(line),
      onReload,
    });
    process.on('unhandledRejection', (error) =>
      printError({ message: `a promise was rejected and not handled: ${error}` }),
    );
    stopProgress();
    const stopped = nextStopSignal();
    writeAll(STDOUT, Buffer.from(`${server.url}\n`));
    const mode = values.handlers.join(' with ') || (values.proxy === undefined ? 'a mock' : displayUrl(values.proxy));
    const pages = `the docs are at ${server.url}${server.docsPath}, and the description at ${server.descriptionPath}`;
    note({ message: `${mode} answers ${count(server.operationCount, 'operation')}; ${pages}` });
    await stopped;
    await Promise.race([server.close(), nextStopSignal()]);
    log.flush();
    return 0;
  },
});

function checkFlags(location: string, values: Values): void {
  const refuse = (message: string): JsonKnifeError => new JsonKnifeError(message, { code: 'usage' });
  if (values.handlers.length > 0) refuseTogether(values, 'proxy', ['handlers']);
  if (values.enforce && values.proxy === undefined && values.handlers.length === 0) {
    throw refuse('--enforce needs --proxy or --handlers');
  }
  if (values.host === '') throw refuse('--host needs an address');
  if (values.port > 65_535) throw refuse('--port must be at most 65535');
  if (values.timeout > 86_400) throw refuse('--timeout must be at most 86400');
  if (values.watch && (location === '-' || isUrl(location))) throw refuse('--watch needs a description in a file');
}

function parseSize(text: string): number {
  const [, digits, prefix, binary] = /^(\d+(?:\.\d+)?) ?(?:([kmg])(i)?)?b?$/i.exec(text) ?? [];
  if (digits === undefined) {
    throw new JsonKnifeError(`--max-body must be a size such as 2048, 500KiB or 10MB, not ${quote(text)}`, {
      code: 'usage',
    });
  }
  return Math.floor(Number(digits) * (binary ? 1024 : 1000) ** (prefix ? 'kmg'.indexOf(prefix.toLowerCase()) + 1 : 0));
}

function onReload(failure?: Diagnostic): void {
  if (failure) printError(failure);
  note({ message: failure ? 'the last good version keeps running' : 'reloaded' });
}

function nextStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => resolve());
  });
}

const LOG_MILLISECONDS = 20;

/** Writes the lines of a moment together, as a write costs as much as a request does. */
class BatchedLog {
  private pending = '';

  add(line: string): void {
    if (this.pending === '') setTimeout(() => this.flush(), LOG_MILLISECONDS);
    this.pending += line;
  }

  flush(): void {
    if (this.pending !== '') writeStderr(this.pending);
    this.pending = '';
  }
}
