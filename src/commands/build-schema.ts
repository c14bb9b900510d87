import { feedSamples } from '../api/files/samples.ts';
import { INFER_OPTIONS, type InferOptions, startInference } from '../api/infer.ts';
import { type ExitCode, JsonKnifeError } from '../core/diagnostics/error.ts';
import { quote } from '../core/diagnostics/words.ts';
import type { Document } from '../core/formats/document.ts';
import type { SampleSink } from '../core/infer/sink.ts';
import type { LazyValue, Value } from '../core/value/value.ts';
import { openInput, type ReadOptions } from '../node/input/input.ts';
import { streamDocuments } from '../node/input/lines.ts';
import { type WriteOptions, writeValue } from '../node/output/document-writer.ts';
import { terminalReporter } from '../node/output/reporter.ts';
import { parseHeaderRule } from '../node/retrieval/request-headers.ts';
import { inputFlags, outputFlags, refuseTogether, writeOptions } from './flags/common.ts';
import { flagsOf, optionsOf } from './flags/from-table.ts';
import { editFlags, editsInPlace } from './flags/in-place.ts';
import { jobsFlag } from './flags/jobs.ts';
import { schemaFlags, schemaOptions } from './flags/schema.ts';
import { defineCommand, type Flags, type FlagValues } from './support/command.ts';
import { warnIfInputIsReplaced } from './support/replaced-input.ts';

const { draft: _, ...givenSchemaFlags } = schemaFlags;

const buildFlags = {
  ...flagsOf(INFER_OPTIONS),
  jsonl: { type: 'boolean', describe: 'Read the data as JSON Lines, whatever its name' },
  'additional-data': { type: 'list', placeholder: 'path', describe: 'Take samples from these files too' },
  combine: {
    type: 'boolean',
    describe: 'Take the arguments as schemas inferred from parts of the data, and combine them',
  },
  ...givenSchemaFlags,
  ...inputFlags,
  ...outputFlags,
  ...editFlags,
  ...jobsFlag,
} as const satisfies Flags;

type BuildFlagValues = FlagValues<typeof buildFlags>;

export default defineCommand({
  name: 'build-schema',
  summary: 'Infer a JSON Schema from samples, or widen a schema until it accepts them',
  arguments: {
    data: { describe: 'The samples: one document, or a stream of them', stdin: true },
    schema: {
      describe: 'A schema, Swagger or OpenAPI file to widen; with --combine, more schemas',
      optional: true,
      variadic: true,
    },
  },
  flags: buildFlags,
  examples: [
    {
      describe: 'Infer a schema from a log',
      line: 'json-cli build-schema orders.jsonl --heuristic-required --detect-formats --pretty',
    },
    {
      describe: 'Update one schema of an OpenAPI file from recorded responses',
      line: "json-cli build-schema responses.jsonl shop.yaml --ptr-in-data /body --ptr-in-schema '#/components/schemas/Order' --to-yaml",
    },
    {
      describe: 'Combine the schemas of two days into one',
      line: 'json-cli build-schema --combine monday.schema.json tuesday.schema.json',
    },
  ],
  async run({ data, schema: others }, flags) {
    const isEdit = editsInPlace(flags);
    const write = writeOptions(flags);
    const options = { ...terminalReporter, ...optionsOf(INFER_OPTIONS, flags) };
    if ([data, ...others, ...flags['additional-data']].filter((location) => location === '-').length > 1) {
      throw new JsonKnifeError('only one input can come from stdin', { code: 'usage' });
    }
    if (flags.combine) return writeValue(write, await combineFiles([data, ...others], flags, options));
    const [location, surplus] = others;
    if (surplus !== undefined) {
      throw new JsonKnifeError(`build-schema has no use for the argument ${quote(surplus)}`, {
        code: 'usage',
        hint: 'name more data with --additional-data, or combine inferred schemas with --combine',
      });
    }
    const feed = (sink: SampleSink): Promise<void> =>
      feedSamples([data, ...flags['additional-data']], readOptionsOf(flags), sink);
    warnIfInputIsReplaced(flags, [data, ...flags['additional-data']], 'a schema');
    if (location !== undefined) return widenFile(location, flags, options, feed, isEdit ? undefined : write);
    refuseSchemaFlags(flags);
    const inference = startInference(options);
    await feed(inference);
    return writeValue(write, inference.finish());
  },
});

function refuseSchemaFlags(flags: BuildFlagValues): void {
  const usage = (message: string, hint = 'name the schema after the data'): JsonKnifeError =>
    new JsonKnifeError(message, { code: 'usage', hint });
  if (flags['in-place']) throw usage('--in-place needs a schema to edit');
  if (editsInPlace(flags)) throw usage('--check needs a schema, or an --output file, to compare with');
  for (const flag of ['schema-resolver', 'map', 'ignore-missing-refs', 'cache-dir', 'no-cache'] as const) {
    if (![flags[flag]].flat().some(Boolean)) continue;
    terminalReporter.warn({ level: 'note', message: `--${flag} has no effect without a schema to widen` });
  }
  const given = (['ptr-in-schema', 'patches'] as const).find((flag) => flags[flag].length > 0);
  if (!given) return;
  throw usage(
    `--${given} needs a schema to widen`,
    `name the schema straight after the data: --${given} takes all the words that follow it`,
  );
}

function readOptionsOf(flags: BuildFlagValues): ReadOptions {
  if (flags.jsonl && (flags.from ?? 'jsonl') !== 'jsonl') {
    throw new JsonKnifeError(`--jsonl and --from ${flags.from} cannot be used together`, { code: 'usage' });
  }
  return { ...flags, headers: flags.header.map(parseHeaderRule), from: flags.jsonl ? 'jsonl' : flags.from };
}

/** Each file holds one schema or a stream of them. */
async function combineFiles(locations: string[], flags: BuildFlagValues, options: InferOptions): Promise<Value> {
  refuseTogether(flags, 'combine', ['ptr-in-data', 'additional-data', 'ptr-in-schema', 'patches', 'in-place']);
  refuseSchemaFlags(flags);
  const documents: Document[] = [];
  for (const location of locations) {
    for await (const document of streamDocuments(await openInput(location, readOptionsOf(flags)))) {
      documents.push(document);
    }
  }
  return (await import('../api/combine.ts')).combineDocuments(documents, options);
}

/** Writes the schema at `location` widened by the samples. Without `write` it is edited in place. */
async function widenFile(
  location: string,
  flags: BuildFlagValues,
  options: InferOptions,
  feed: (sink: SampleSink) => Promise<void>,
  write: WriteOptions | undefined,
): Promise<ExitCode> {
  const { widenFrom } = await import('../api/widen.ts');
  const widen = (written?: LazyValue): ReturnType<typeof widenFrom> =>
    widenFrom(location, schemaOptions(flags), options, feed, written);
  if (write) {
    const { value, document } = await widen();
    return writeValue(write, value, [document]);
  }
  // The flags for reading concern the samples, so the schema is read without them.
  const { from, document, stream, encoding, separator, types, ...others } = flags;
  const { editFiles } = await import('../api/files/rewrite.ts');
  return editFiles(location, others, async (file) => ({ value: (await widen(file.value)).value }));
}
