import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { Inference } from '../core/infer/inference.ts';
import type { InferOptions } from '../core/infer/options.ts';
import type { SampleSink } from '../core/infer/sink.ts';
import { DRAFTS } from '../core/schema/dialect.ts';
import { parsePointer } from '../core/value/pointer.ts';
import { writeValue } from '../node/document-writer.ts';
import { openInput } from '../node/input.ts';
import { readSamples } from '../node/samples.ts';
import { defineCommand, type Flags, type FlagValues } from './support/command.ts';
import { inputFlags, outputFlags, writeOptions } from './support/flags.ts';
import { editInPlace, editsInPlace, inPlaceFlags } from './support/in-place.ts';
import { schemaFlags } from './support/schema-flags.ts';

const { draft: _, ...givenSchemaFlags } = schemaFlags;

const buildFlags = {
  'ptr-in-data': { type: 'string', placeholder: 'pointer', describe: 'Use this part of each document as the sample' },
  jsonl: { type: 'boolean', describe: 'Read the data as JSON Lines, whatever its name' },
  'additional-data': { type: 'list', placeholder: 'path', describe: 'Take samples from these files too' },
  'defs-ptr': {
    type: 'string',
    placeholder: 'pointer',
    describe: 'Put new definitions here (default: #/definitions/, or where the given file keeps its own)',
  },
  'use-nullable': { type: 'boolean', describe: 'Mark null with "nullable": true, as OpenAPI 3.0 does' },
  'use-xnullable': { type: 'boolean', describe: 'Mark null with "x-nullable": true, as Swagger 2.0 tools do' },
  'collect-examples': {
    type: 'boolean',
    describe: 'Keep the first non-zero number or non-empty string in each place as its "example"',
  },
  'heuristic-required': { type: 'boolean', describe: 'Require the properties that every sample has' },
  'detect-formats': { type: 'boolean', describe: 'Add a "format" that every string in a place has, such as date' },
  'detect-enums': {
    type: 'integer',
    minimum: 1,
    placeholder: 'max',
    describe: 'List the strings in a place as an "enum" when at most this many are distinct',
  },
  'detect-maps': { type: 'boolean', describe: 'Describe an object whose keys are ids or dates as a map' },
  closed: { type: 'boolean', describe: 'Forbid the properties that no sample has' },
  draft: { type: 'choice', choices: DRAFTS, describe: 'Write for this draft, and name it in $schema' },
  ...givenSchemaFlags,
  ...inputFlags,
  ...outputFlags,
  ...inPlaceFlags,
} as const satisfies Flags;

type BuildFlagValues = FlagValues<typeof buildFlags>;

export default defineCommand({
  name: 'build-schema',
  summary: 'Infer a JSON Schema from samples, or widen a schema until it accepts them',
  arguments: {
    data: { describe: 'The samples: one document, or a stream of them', stdin: true },
    schema: { describe: 'A schema, Swagger or OpenAPI file to widen', optional: true },
  },
  flags: buildFlags,
  examples: [
    {
      describe: 'Infer a schema from a log',
      line: 'json-cli build-schema test/assets/infer/orders.jsonl --heuristic-required --detect-formats --pretty',
    },
    {
      describe: 'Update one schema of an OpenAPI file from recorded responses',
      line: "json-cli build-schema test/assets/infer/responses.jsonl test/assets/infer/shop.yaml --ptr-in-data /body --ptr-in-schema '#/components/schemas/Order' --to-yaml",
    },
  ],
  async run({ data, schema }, flags) {
    const isEdit = editsInPlace(flags);
    const write = writeOptions(flags);
    const options = inferOptions(flags);
    const locations = [data, ...flags['additional-data']];
    if ([...locations, schema].filter((location) => location === '-').length > 1) {
      throw new JsonKnifeError('only one input can come from stdin');
    }
    const feed = (sink: SampleSink): Promise<void> => readAllSamples(locations, flags, sink);
    if (schema !== undefined) {
      const { widenFile } = await import('./support/widen-file.ts');
      // `--from` is about the data.
      if (isEdit)
        return editInPlace(schema, { ...flags, from: undefined }, () => widenFile(schema, flags, options, feed));
      const { value, original } = await widenFile(schema, flags, options, feed);
      return writeValue(write, value, [original]);
    }
    refuseSchemaFlags(flags);
    const inference = new Inference(options, flags.draft);
    await feed(inference);
    return writeValue(write, inference.finish());
  },
});

function inferOptions(flags: BuildFlagValues): InferOptions {
  const section = flags['defs-ptr'];
  return {
    examples: flags['collect-examples'],
    formats: flags['detect-formats'],
    enums: flags['detect-enums'],
    maps: flags['detect-maps'],
    required: flags['heuristic-required'],
    closed: flags.closed,
    nullable: (['nullable', 'x-nullable'] as const).filter((keyword) =>
      keyword === 'nullable' ? flags['use-nullable'] : flags['use-xnullable'],
    ),
    definitions: section === undefined ? undefined : parsePointer(section.replace(/\/$/, '')),
  };
}

function refuseSchemaFlags(flags: BuildFlagValues): void {
  const hint = 'name the schema after the data';
  if (flags['in-place']) throw new JsonKnifeError('--in-place needs a schema to edit', { hint });
  if (editsInPlace(flags))
    throw new JsonKnifeError('--check needs a schema, or an --output file, to compare with', { hint });
  const given = (['ptr-in-schema', 'patches'] as const).find((flag) => flags[flag].length > 0);
  if (given) {
    throw new JsonKnifeError(`--${given} needs a schema to widen`, {
      hint: `name the schema straight after the data: --${given} takes all the words that follow it`,
    });
  }
}

async function readAllSamples(locations: readonly string[], flags: BuildFlagValues, sink: SampleSink): Promise<void> {
  if (flags.jsonl && (flags.from ?? 'jsonl') !== 'jsonl') {
    throw new JsonKnifeError(`--jsonl and --from ${flags.from} cannot be used together`);
  }
  const path = parsePointer(flags['ptr-in-data'] ?? '');
  const read = { strict: flags.strict, from: flags.jsonl ? 'jsonl' : flags.from } as const;
  let samples = 0;
  let file = '';
  for (const location of locations) {
    const input = await openInput(location, read);
    file ||= input.name;
    samples += await readSamples(input, path, sink);
  }
  if (samples === 0) throw new JsonKnifeError('there is no sample to build a schema from', { place: { file } });
}
