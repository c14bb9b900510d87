import { defineCommand } from './support/command.ts';
import { inputFlags, outputFlags, writeOptions } from './support/flags.ts';
import { reformat } from './support/reformat.ts';

export default defineCommand({
  name: 'pretty-print',
  summary: 'Indent documents, or convert them between formats',
  arguments: { path: { describe: 'The documents to print', variadic: true, stdin: true } },
  flags: { ...inputFlags, ...outputFlags },
  examples: [
    { describe: 'Indent by two spaces', line: 'json-cli pretty-print test/assets/before.json --indent 2' },
    { describe: 'Convert JSON to YAML', line: 'json-cli pretty-print test/assets/before.json --to-yaml' },
  ],
  run: ({ path }, flags) => reformat(path, flags, writeOptions({ ...flags, pretty: true })),
});
