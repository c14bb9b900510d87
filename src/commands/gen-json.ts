import { randomInt } from 'node:crypto';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { Sampler } from '../core/sample/sampler.ts';
import { formatPointer, parsePointer } from '../core/value/pointer.ts';
import { withDocumentWriter } from '../node/document-writer.ts';
import { spareOptimizer } from '../node/optimizer.ts';
import { terminalReporter } from '../node/reporter.ts';
import { defineCommand } from './support/command.ts';
import { outputFlags, refuseTogether, writeOptions } from './support/flags.ts';
import { loadSchema, schemaInputFlags } from './support/schema-flags.ts';

const FEW_SAMPLES = 10;

export default defineCommand({
  name: 'gen-json',
  summary: 'Print a sample that is valid against a schema',
  arguments: { schema: { describe: 'The schema', stdin: true } },
  flags: {
    'rand-seed': { type: 'integer', placeholder: 'n', describe: 'Give the same sample for the same number' },
    count: {
      type: 'integer',
      placeholder: 'n',
      minimum: 1,
      default: 1,
      describe: 'Print this many samples, one a line',
    },
    'max-nesting': {
      type: 'integer',
      placeholder: 'n',
      minimum: 0,
      default: 10,
      describe: 'Leave out optional values that lie deeper than this',
    },
    'required-only': { type: 'boolean', describe: 'Leave out everything that is optional' },
    'defaults-only': { type: 'boolean', describe: "Print the schema's defaults, and else only what is required" },
    'default-additional-properties': {
      type: 'boolean',
      describe: 'Add an undeclared property to each object that allows one',
    },
    'def-ptr': {
      type: 'list',
      placeholder: 'pointer',
      describe:
        'Where the definitions are, whose names suggest values. Default: #/definitions, #/$defs, #/components/schemas',
    },
    ...schemaInputFlags,
    ...outputFlags,
  },
  examples: [
    { describe: 'Print a sample', line: 'json-cli gen-json test/assets/sample/order.schema.json --pretty' },
    {
      describe: 'Make the same 100 small fixtures every time',
      line: 'json-cli gen-json test/assets/sample/order.schema.json --rand-seed 7 --count 100 --required-only',
    },
    {
      describe: 'Start a configuration file from the defaults',
      line: 'json-cli gen-json test/assets/sample/settings.schema.json --defaults-only --to-yaml',
    },
  ],
  async run({ schema }, flags) {
    refuseTogether(flags, 'defaults-only', ['required-only', 'default-additional-properties']);
    refuseTogether(flags, 'required-only', ['default-additional-properties']);
    const seed = flags['rand-seed'] ?? (flags['defaults-only'] ? 0 : undefined);
    if (flags.check && seed === undefined)
      throw new JsonKnifeError('--check needs --rand-seed, or every sample would differ');
    const write = writeOptions(flags);
    const definitions = flags['def-ptr'].map((pointer) => formatPointer(parsePointer(pointer.replace(/\/$/, ''))));
    if (flags.count <= FEW_SAMPLES) spareOptimizer([schema]);
    const { graph, root } = await loadSchema(schema, flags);
    const sampler = new Sampler({
      seed: seed ?? randomInt(2 ** 32),
      maxNesting: flags['max-nesting'],
      requiredOnly: flags['required-only'],
      defaultsOnly: flags['defaults-only'],
      extraProperties: flags['default-additional-properties'],
      definitionPointers: definitions.length > 0 ? definitions : undefined,
    });
    const origins = graph.files.map(({ document }) => document);
    return withDocumentWriter(write, (writer) => {
      for (let made = 0; made < flags.count; made++) {
        const { value, failure } = sampler.sample(root);
        if (failure) throw failure;
        writer.write(value, origins);
        terminalReporter.progress();
      }
    });
  },
});
