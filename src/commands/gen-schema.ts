import { exactSchemaOf } from '../api/from-typescript.ts';
import { DRAFTS } from '../core/schema/dialect.ts';
import { writeValue } from '../node/document-writer.ts';
import { terminalReporter } from '../node/reporter.ts';
import { defineCommand } from './support/command.ts';
import { outputFlags } from './support/flags.ts';
import { contractWriteOptions, typeScriptFiles, typeScriptFlags } from './support/from-typescript.ts';

export default defineCommand({
  name: 'gen-schema',
  summary: 'Print a JSON Schema of TypeScript types',
  arguments: typeScriptFiles,
  flags: {
    type: { type: 'list', placeholder: 'name', describe: 'Describe only these types; a single one becomes the root' },
    draft: { type: 'choice', choices: DRAFTS, default: '7', describe: 'The draft to write' },
    ...typeScriptFlags,
    ...outputFlags,
  },
  examples: [
    { describe: 'Print the schema of one type', line: 'json-cli gen-schema settings.ts --type Settings' },
    {
      describe: 'Write all exported types to a file, refusing unknown members',
      line: 'json-cli gen-schema settings.ts --closed -o settings.schema.json',
    },
  ],
  run({ 'file.ts': files }, flags) {
    const write = contractWriteOptions(flags, [...files, flags.project]);
    return writeValue(write, exactSchemaOf(files, { ...flags, ...terminalReporter }));
  },
});
