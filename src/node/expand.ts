import { isAbsolute, join, resolve } from 'node:path';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { isUrl } from '../core/diagnostics/url.ts';
import { formatOfName } from '../core/formats/detect.ts';
import { SKIPPED_FOLDERS, statOf } from './repository.ts';

/** The files to take from a folder, as paths from it. */
type FolderLister = (folder: string) => Promise<string[]>;

/** Undefined when the location is one input as it stands, which includes a file that is not there. */
async function matchesOf(location: string, listFolder?: FolderLister): Promise<string[] | undefined> {
  if (location === '-' || isUrl(location)) return undefined;
  const stats = statOf(location);
  if (stats ? !stats.isDirectory() : !/[*?[{]/.test(location)) return undefined;
  if (stats && listFolder) return (await listFolder(location)).map((name) => join(location, name));
  const { glob } = await import('tinyglobby');
  const unnamed = SKIPPED_FOLDERS.filter((name) => stats || !location.split(/[/\\]/).includes(name));
  const options = { dot: true, expandDirectories: false, ignore: unnamed.map((name) => `**/${name}/**`) };
  if (!stats) return glob(location, { ...options, absolute: isAbsolute(location) });
  const names = await glob('**', { ...options, cwd: resolve(location) });
  return names.filter((name) => formatOfName(name) !== undefined).map((name) => join(location, name));
}

/**
 * The inputs that paths, folders and globs stand for, each once. A folder gives the files of known formats at any
 * depth, or those of `listFolder`. One that gives nothing has a failure in its place. `except` is left out unless it is named outright.
 */
export async function expandInputs(
  locations: readonly string[],
  except?: string,
  listFolder?: FolderLister,
): Promise<(string | JsonKnifeError)[]> {
  const inputs = new Map<string, string | JsonKnifeError>();
  for (const location of locations) {
    const matches = (await matchesOf(location, listFolder))?.filter(
      (path) => except === undefined || resolve(path) !== resolve(except),
    );
    if (matches?.length === 0) {
      const message = statOf(location) ? 'the folder holds no JSON or YAML files' : 'no file matches this pattern';
      inputs.set(location, new JsonKnifeError(message, { code: 'not-found', place: { file: location } }));
    }
    for (const path of matches?.sort() ?? [location]) if (!inputs.has(resolve(path))) inputs.set(resolve(path), path);
  }
  return [...inputs.values()];
}
