import { rearrange } from '../core/diff/rearrange.ts';
import { writeValue } from '../core/io/document-writer.ts';
import { defineCommand } from './support/command.ts';
import { loadPair, matchingFlags, twoDocuments } from './support/comparing.ts';
import { inputFlags, outputFlags, writeOptions } from './support/flags.ts';

export default defineCommand({
  name: 'rearrange',
  summary: "Print a new document in the original's order",
  arguments: twoDocuments,
  flags: { ...matchingFlags, ...inputFlags, ...outputFlags },
  examples: [
    {
      describe: 'Restore the order of keys and items, for a smaller line diff',
      line: 'json-cli rearrange test/assets/before.json test/assets/after.json --rearrange-arrays --pretty',
    },
  ],

  async run(paths, flags) {
    const write = writeOptions(flags);
    const [original, updated] = await loadPair(paths, flags);
    const options = { arrays: flags['rearrange-arrays'] || flags.key.length > 0, keys: flags.key };
    return writeValue(write, rearrange(original.value, updated.value, options), [updated]);
  },
});
