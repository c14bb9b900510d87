import { formatOfName } from '../core/formats/detect.ts';
import { writeValue } from '../core/io/document-writer.ts';
import { loadLazily } from '../core/io/load.ts';
import { warn } from '../core/io/messages.ts';
import { applyPatch } from '../core/patch/apply.ts';
import { applyMergePatch } from '../core/patch/merge.ts';
import { defineCommand } from './support/command.ts';
import { inputFlags, outputFlags, writeOptions } from './support/flags.ts';

export default defineCommand({
  name: 'apply',
  summary: 'Apply a JSON Patch or a merge patch',
  arguments: {
    patch: { describe: 'The patch' },
    base: { describe: 'The document to patch' },
  },
  flags: {
    merge: { type: 'boolean', describe: 'Read the patch as an RFC 7396 merge patch' },
    'tolerate-errors': { type: 'boolean', describe: 'Report an operation that fails, and go on with the next' },
    ...inputFlags,
    ...outputFlags,
  },
  examples: [
    {
      describe: 'Patch a YAML file and print it as YAML',
      line: 'json-cli apply test/assets/patch.json test/assets/service.yaml --to-yaml',
    },
    {
      describe: 'Merge in a few values',
      line: `echo '{"replicas":3}' | json-cli apply --merge - test/assets/before.json`,
    },
  ],

  async run(paths, flags) {
    const write = writeOptions(flags);
    // A patch is seldom in the format of its base, so its own extension outranks --from.
    const patch = await loadLazily(paths.patch, { ...flags, from: formatOfName(paths.patch) ?? flags.from });
    const base = await loadLazily(paths.base, flags);
    const result = flags.merge
      ? applyMergePatch(base.value, patch.value)
      : applyPatch(base.value, patch, flags['tolerate-errors'] ? warn : undefined);
    return writeValue(write, result, [base, patch]);
  },
});
