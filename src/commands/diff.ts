import { type ExitCode, JsonKnifeError } from '../core/diagnostics/error.ts';
import { escapeControls } from '../core/diagnostics/words.ts';
import type { Change } from '../core/diff/change.ts';
import { compare } from '../core/diff/compare.ts';
import { mergePatch, neutralMergePatch } from '../core/diff/merge.ts';
import { operationsFor } from '../core/diff/operations.ts';
import { rearrange } from '../core/diff/rearrange.ts';
import { describeChange } from '../core/diff/text.ts';
import type { LazyValue } from '../core/value/value.ts';
import { withDocumentWriter } from '../node/document-writer.ts';
import { printError } from '../node/messages.ts';
import { writeText } from '../node/output.ts';
import { defineCommand, type Flags, type FlagValues } from './support/command.ts';
import { compareOptions, comparingFlags, type DocumentPair, loadPair, twoDocuments } from './support/comparing.ts';
import { inputFlags, outputFlags, refuseTogether, writeOptions } from './support/flags.ts';
import { gitArgumentCount, loadVersions, readGitCall } from './support/git-driver.ts';

const PATCH_STYLES = ['merge', 'pretty-short', 'pretty', 'indent', 'to-yaml', 'to-serialized', 'sort-keys'] as const;

const diffFlags = {
  ...comparingFlags('aligned'),
  merge: { type: 'boolean', describe: 'Print an RFC 7396 merge patch' },
  'no-test': { type: 'boolean', describe: 'Leave out the test operation before each replace' },
  'pretty-short': { type: 'boolean', describe: 'Print one operation on each line' },
  format: {
    type: 'choice',
    choices: ['patch', 'text'],
    default: 'patch',
    describe: 'A patch, or a list for people to read',
  },
  ...inputFlags,
  ...outputFlags,
} as const satisfies Flags;

type DiffFlags = FlagValues<typeof diffFlags>;

export default defineCommand({
  name: 'diff',
  summary: 'Print the JSON Patch that turns one document into another',
  arguments: twoDocuments,
  flags: diffFlags,
  examples: [
    {
      describe: 'Print a patch, one operation a line',
      line: 'json-cli diff test/assets/before.json test/assets/after.json --pretty-short',
    },
    {
      describe: 'List the changes, except those to timeouts',
      line: "json-cli diff test/assets/before.json test/assets/after.json --format text --ignore '/**/timeout'",
    },
  ],

  run: (paths, flags) => diffPrinter(flags)(() => loadPair(paths, flags)),
  driver: { claim: gitArgumentCount, run: runForGit },
});

async function runForGit(words: readonly string[], flags: DiffFlags): Promise<ExitCode> {
  const print = diffPrinter(flags);
  const { heading, versions } = readGitCall(words);
  await writeText({}, `${escapeControls(heading)}\n`);
  try {
    return versions ? await print(() => loadVersions(versions, flags)) : 0;
  } catch (error) {
    // git drops the remaining files when its driver fails, and a broken file is no reason to hide those.
    if (!(error instanceof JsonKnifeError) || flags['exit-code']) throw error;
    printError(error);
    return 0;
  }
}

/** Checks the flags, before any input is read. */
function diffPrinter(flags: DiffFlags): (load: () => Promise<DocumentPair>) => Promise<ExitCode> {
  const clash = flags.format === 'text' ? PATCH_STYLES.find((name) => flags[name]) : undefined;
  if (clash) throw new JsonKnifeError(`--format text and --${clash} cannot be used together`, { code: 'usage' });
  refuseTogether(flags, 'pretty-short', ['to-yaml', 'to-serialized']);
  if (!flags['rearrange-arrays']) refuseTogether(flags, 'merge', ['key']);
  const options = compareOptions(flags, 'aligned');
  const write = writeOptions({ ...flags, pretty: flags.pretty || flags['pretty-short'] });

  return (load) =>
    withDocumentWriter(write, async (writer, output) => {
      const documents = await load();
      const [original, updated] = documents;
      const eachChange = (emit: (change: Change) => void): void =>
        compare(original.value, updated.value, options, (change) => {
          if (flags['exit-code']) output.answer = 1;
          emit(change);
        });
      if (flags.merge) {
        const patch = mergePatchOf(documents, options);
        if (flags['exit-code'] && patch !== undefined) output.answer = 1;
        writer.write(patch === undefined ? neutralMergePatch(original.value) : patch, documents.toReversed());
      } else if (flags.format === 'text') {
        const { colors } = output;
        eachChange((change) => output.write(describeChange(change, original, updated, colors)));
      } else {
        const produce = (add: (operation: LazyValue) => void): void =>
          eachChange((change) => {
            for (const operation of operationsFor(change, !flags['no-test'])) add(operation);
          });
        writer.writeItems(produce, documents, flags['pretty-short']);
      }
    });
}

function mergePatchOf(
  [original, updated]: DocumentPair,
  { arrays, keys, tolerance }: ReturnType<typeof compareOptions>,
): LazyValue | undefined {
  const target =
    arrays === 'rearranged' ? rearrange(original.value, updated.value, { arrays: true, keys }) : updated.value;
  return mergePatch(original.value, target, tolerance, updated);
}
