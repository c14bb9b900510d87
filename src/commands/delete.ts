import { deleteValues } from '../core/patch/pointer-edits.ts';
import { parsePointer } from '../core/value/pointer.ts';
import { defineCommand } from './support/command.ts';
import { inputFlags, outputFlags } from './support/flags.ts';
import { editOrPrint, inPlaceFlags } from './support/in-place.ts';

export default defineCommand({
  name: 'delete',
  summary: 'Remove the values at some pointers',
  arguments: {
    path: { describe: 'The document', stdin: true },
    pointer: { describe: 'What to remove, as /a/b', variadic: true },
  },
  flags: { ...inPlaceFlags, ...inputFlags, ...outputFlags },
  examples: [
    {
      describe: 'Remove a key and an item; add -i to edit the file',
      line: 'json-cli delete test/assets/service.yaml /workers /routes/0',
    },
  ],

  run({ path, pointer }, flags) {
    const targets = pointer.map(parsePointer);
    return editOrPrint(path, flags, (document) => deleteValues(document, targets));
  },
});
