import { formatOfName } from '../core/formats/detect.ts';
import { placeOf } from '../core/formats/document.ts';
import { tracePatch } from '../core/patch/apply.ts';
import { applyMergePatch } from '../core/patch/merge.ts';
import { valueAt } from '../core/value/pointer.ts';
import { typeName } from '../core/value/value.ts';
import { loadLazily } from '../node/load.ts';
import { warn } from '../node/messages.ts';
import { defineCommand } from './support/command.ts';
import { inputFlags, outputFlags } from './support/flags.ts';
import { editOrPrint, inPlaceFlags } from './support/in-place.ts';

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
    ...inPlaceFlags,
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
    // A patch is seldom in the format of its base, so its own extension outranks --from.
    const patch = await loadLazily(paths.patch, { ...flags, from: formatOfName(paths.patch) ?? flags.from });
    if (flags.merge && valueAt(patch.value, ['0', 'op']) !== undefined && typeName(patch.value) === 'array') {
      const message = 'this looks like a JSON Patch, but as a merge patch an array replaces the whole document';
      warn({ message, place: placeOf(patch, []), hint: 'leave out --merge' });
    }
    return editOrPrint(paths.base, flags, ({ value }) => {
      const patched = flags.merge
        ? { value: applyMergePatch(value, patch.value) }
        : tracePatch(value, patch, flags['tolerate-errors'] ? warn : undefined);
      return { ...patched, borrowsFrom: [patch] };
    });
  },
});
