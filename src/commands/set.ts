import { setValue } from '../core/patch/pointer-edits.ts';
import { parsePointer } from '../core/value/pointer.ts';
import { defineCommand } from './support/command.ts';
import { inputFlags, outputFlags } from './support/flags.ts';
import { editOrPrint, inPlaceFlags } from './support/in-place.ts';
import { jsonArgument } from './support/json-argument.ts';

export default defineCommand({
  name: 'set',
  summary: 'Set the value at a pointer',
  arguments: {
    path: { describe: 'The document', stdin: true },
    pointer: { describe: 'Where the value goes, as /a/b; /list/- appends' },
    json: { describe: 'The value, as JSON' },
  },
  flags: {
    string: { type: 'boolean', describe: 'Take the value as plain text rather than JSON' },
    parents: { type: 'boolean', describe: 'Create the objects that are missing on the way' },
    ...inPlaceFlags,
    ...inputFlags,
    ...outputFlags,
  },
  examples: [
    {
      describe: 'Change one number; add -i to edit the file',
      line: 'json-cli set test/assets/service.yaml /workers 8',
    },
    {
      describe: 'Add text under an object that is not there yet',
      line: 'json-cli set test/assets/service.yaml /labels/team payments --string --parents --to-yaml',
    },
  ],

  run({ path, pointer, json }, flags) {
    const target = parsePointer(pointer);
    const value = flags.string ? json : jsonArgument('json', json, flags.strict, 'or pass --string');
    return editOrPrint(path, flags, (document) => setValue(document, target, value, flags.parents));
  },
});
