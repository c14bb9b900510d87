import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { quote } from '../../core/diagnostics/words.ts';
import type { CompareOptions } from '../../core/diff/compare.ts';
import { Tolerance } from '../../core/diff/tolerance.ts';
import { isJsonNumber, numberFromText } from '../../core/value/number.ts';
import { parsePointer } from '../../core/value/pointer.ts';
import type { LazyValue, NumberValue } from '../../core/value/value.ts';
import type { ReadOptions } from '../../node/input.ts';
import { type LoadedDocument, loadLazily } from '../../node/load.ts';
import { loadRevision } from '../../node/load-revision.ts';
import { terminalReporter } from '../../node/reporter.ts';
import type { Arguments, Flags, FlagValues } from './command.ts';

export const twoDocuments = {
  original: { describe: 'The document before' },
  new: { describe: 'The document after' },
} as const satisfies Arguments;

export const matchingFlags = {
  'rearrange-arrays': { type: 'boolean', describe: "Put the items of each new array in the original's order" },
  key: { type: 'list', placeholder: 'name', describe: 'Match the objects in an array by these properties' },
} as const satisfies Flags;

/** Shared by `diff` and `diff-info`, which differ in the default of `--arrays`. */
export function comparingFlags(defaultArrays: 'aligned' | 'index') {
  return {
    ...matchingFlags,
    arrays: {
      type: 'choice',
      choices: ['aligned', 'index'],
      describe: `Pair array items by content or by position (default: ${defaultArrays})`,
    },
    ignore: {
      type: 'list',
      placeholder: 'pointer',
      describe: 'Leave out changes at these pointers; * is one segment, ** any number',
    },
    tolerance: { type: 'string', placeholder: 'n', describe: 'Take numbers that differ by at most this much as equal' },
    'exit-code': { type: 'boolean', describe: 'Exit 1 if the documents differ' },
  } as const satisfies Flags;
}

type ComparingValues = FlagValues<ReturnType<typeof comparingFlags>>;

export function compareOptions(flags: ComparingValues, defaultArrays: 'aligned' | 'index'): Required<CompareOptions> {
  const hasKeys = flags.key.length > 0;
  const arrays = flags['rearrange-arrays'] ? 'rearranged' : (flags.arrays ?? (hasKeys ? 'aligned' : defaultArrays));
  if (arrays === 'index' && hasKeys)
    throw new JsonKnifeError('--key cannot be used with --arrays index, which pairs items by position', {
      code: 'usage',
    });
  return {
    arrays,
    keys: flags.key,
    progress: terminalReporter.progress,
    tolerance: new Tolerance(flags.ignore.map(parsePointer), parseTolerance(flags.tolerance)),
  };
}

function parseTolerance(text: string | undefined): NumberValue | undefined {
  if (text === undefined) return undefined;
  const number = text.replace(/^\./, '0.');
  if (isJsonNumber(number) && !number.startsWith('-')) return numberFromText(number);
  throw new JsonKnifeError(`--tolerance takes a number from 0 up, not ${quote(text)}`, { code: 'usage' });
}

export type DocumentPair = [original: LoadedDocument<LazyValue>, updated: LoadedDocument<LazyValue>];

export async function loadPair(paths: { original: string; new: string }, options: ReadOptions): Promise<DocumentPair> {
  const original = await loadLazily(paths.original, options);
  return [original, await loadRevision(paths.new, options, original)];
}
