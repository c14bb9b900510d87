import { exactDescriptionOf } from '../api/from-typescript.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { describeType, isObject, type ObjectValue } from '../core/value/value.ts';
import { writeValue } from '../node/document-writer.ts';
import { loadDocument } from '../node/load.ts';
import { terminalReporter } from '../node/reporter.ts';
import { defineCommand } from './support/command.ts';
import { outputFlags } from './support/flags.ts';
import { contractWriteOptions, typeScriptFiles, typeScriptFlags } from './support/from-typescript.ts';

export default defineCommand({
  name: 'gen-openapi',
  summary: 'Print an OpenAPI description of TypeScript functions that have a @route tag',
  arguments: typeScriptFiles,
  flags: {
    title: { type: 'string', placeholder: 'text', describe: "The API's title (default: the first file's name)" },
    'api-version': { type: 'string', placeholder: 'version', describe: "The API's version (default: 0.0.0)" },
    base: { type: 'string', placeholder: 'file', describe: 'Lay the result over this part of a description' },
    ...typeScriptFlags,
    ...outputFlags,
  },
  examples: [
    {
      describe: 'Write the description of a service',
      line: 'json-cli gen-openapi service.ts --title Notes --api-version 1.0.0 -o openapi.yaml',
    },
  ],
  async run({ 'file.ts': files }, flags) {
    const write = contractWriteOptions(flags, [...files, flags.project, flags.base]);
    const base = flags.base === undefined ? undefined : await loadBase(flags.base);
    const options = { ...flags, apiVersion: flags['api-version'], base, ...terminalReporter };
    return writeValue(write, exactDescriptionOf(files, options));
  },
});

async function loadBase(path: string): Promise<ObjectValue> {
  const { value, source } = await loadDocument(path);
  if (isObject(value)) return value;
  const message = `the base must be a part of an OpenAPI description, not ${describeType(value)}`;
  throw new JsonKnifeError(message, { code: 'invalid-input', place: source.place(0) });
}
