import type { LazyValue } from '../../core/value/value.ts';
import { inputFromBytes, type ReadOptions } from '../../node/input.ts';
import { asOne, type LoadedDocument, loadLazily, parseDocuments } from '../../node/load.ts';
import { isCalledByGitDiff } from '../../node/system.ts';
import type { DocumentPair } from './comparing.ts';

/** One side of a change: the name to show, and the file that git made of it. */
interface Version {
  readonly label: string;
  readonly file: string;
}

export interface GitCall {
  readonly heading: string;
  /** Absent for a path that is not merged yet. */
  readonly versions?: readonly [Version, Version];
}

/** What git passes for the side on which a file does not exist. */
const NO_FILE = '/dev/null';
const HASH_AND_MODE = /^(?:[\da-f]{7,64} [0-7]{6}|\. \.)$/;

/**
 * git ends its driver's line with `path old-file old-hash old-mode new-file new-hash new-mode`, adds two words for a
 * rename, and passes the path alone when it is unmerged.
 */
export function gitArgumentCount(words: readonly string[]): number {
  const fits = (count: number): boolean => {
    const own = words.slice(-count);
    return own.length === count && [2, 5].every((at) => HASH_AND_MODE.test(`${own[at]} ${own[at + 1]}`));
  };
  return [7, 9].find(fits) ?? (words.length === 1 && isCalledByGitDiff() ? 1 : 0);
}

export function readGitCall(words: readonly string[]): GitCall {
  const [path, oldFile, , , newFile, , , newPath = path] = words;
  if (words.length === 1) return { heading: `${path} is unmerged` };
  const before = { label: `a/${path}`, file: oldFile };
  const after = { label: `b/${newPath}`, file: newFile };
  const remark = (oldFile === NO_FILE && ' (new file)') || (newFile === NO_FILE && ' (deleted)') || '';
  return { heading: `diff ${before.label} ${after.label}${remark}`, versions: [before, after] };
}

/** The side on which the file does not exist reads as null. */
export async function loadVersions(
  [before, after]: readonly [Version, Version],
  options: ReadOptions,
): Promise<DocumentPair> {
  const load = async ({ label, file }: Version): Promise<LoadedDocument<LazyValue>> => {
    if (file !== NO_FILE) return loadLazily(file, { ...options, label });
    const bytes = Buffer.from('null');
    const input = await inputFromBytes(label, bytes, { from: 'json' });
    return asOne(input, await parseDocuments(input, bytes));
  };
  return [await load(before), await load(after)];
}
