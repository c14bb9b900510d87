import { bundle } from '../core/schema/bundle/bundle.ts';
import { SchemaGraph } from '../core/schema/graph.ts';
import { parsePointer } from '../core/value/pointer.ts';
import { writeValue } from '../node/document-writer.ts';
import { spareOptimizer } from '../node/optimizer.ts';
import { defineCommand } from './support/command.ts';
import { outputFlags, writeOptions } from './support/flags.ts';
import { graphOptions, openSchema, schemaInputFlags } from './support/schema-flags.ts';

export default defineCommand({
  name: 'bundle',
  summary: 'Join a schema or an OpenAPI file and all that it refers to into one file',
  arguments: { schema: { describe: 'The schema or OpenAPI file to start from', stdin: true } },
  flags: {
    dereference: { type: 'boolean', describe: 'Inline every $ref that is not part of a cycle' },
    ...schemaInputFlags,
    ...outputFlags,
  },
  examples: [
    {
      describe: 'Make a schema self-contained',
      line: 'json-cli bundle test/assets/validate/deploy.schema.json --pretty',
    },
    {
      describe: 'Take one schema out of an OpenAPI file, with its references inlined',
      line: "json-cli bundle test/assets/validate/library.yaml --ptr-in-schema '#/components/schemas/Book' --dereference --to-yaml",
    },
  ],
  async run({ schema }, flags) {
    const write = writeOptions(flags);
    spareOptimizer([schema]);
    const graph = new SchemaGraph(await graphOptions(flags, flags.from));
    const file = await openSchema(graph, schema, flags, 'file');
    const value = bundle(graph, file, {
      dereference: flags.dereference,
      paths: flags['ptr-in-schema'].map(parsePointer),
    });
    return writeValue(
      write,
      value,
      graph.files.map(({ document }) => document),
    );
  },
});
