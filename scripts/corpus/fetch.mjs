// Lays out the public test data that a manifest lists, by default the one beside this file. A set that cannot be had
// is named and left out, and its tests skip.
//
// A set has `sources`. Each is a `git` URL with a `revision` (or the last commit `before` a date) or an `npm` package,
// and a list of what to `copy`: `from` a path `to` one in the set, and of a folder `only` the files that match a pattern.
// A path with `{name}` is copied for each of the set's `names`; a folder that one of them lacks is passed over.
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { corpusFolder, SHARED_CORPUS } from './folder.mjs';
import { Downloads } from './sources.mjs';
import { convertYamlCases } from './yaml-cases.mjs';

const CONVERSIONS = { 'yaml-cases': convertYamlCases };

function copiesOf({ copy }, names = []) {
  return copy.flatMap((entry) =>
    entry.from.includes('{name}')
      ? names.map((name) => ({
          from: entry.from.replace('{name}', name),
          to: entry.to.replace('{name}', name.replace('/', '_')),
          only: entry.only,
          isOptional: entry.only !== undefined,
        }))
      : [entry],
  );
}

function layOut(set, target, downloads) {
  if (set.unavailable) throw new Error(set.unavailable);
  for (const source of set.sources) {
    const copies = copiesOf(source, set.names);
    const tree = downloads.fetch(
      source,
      copies.map(({ from }) => from),
    );
    for (const { from, to, only = '', isOptional } of copies) {
      const path = join(tree, from);
      if (!existsSync(path) && isOptional) continue;
      if (!existsSync(path)) throw new Error(`${source.git ?? source.npm} has no ${from}`);
      const wanted = (file) => new RegExp(only).test(file.replaceAll('\\', '/')) && statSync(join(path, file)).isFile();
      const files = statSync(path).isFile() ? [''] : readdirSync(path, { recursive: true }).filter(wanted);
      for (const file of files) cpSync(join(path, file), join(target, to, file), { dereference: true });
    }
  }
  if (set.convert) CONVERSIONS[set.convert](target);
}

function fetchAll(manifest, corpus) {
  const scratch = mkdtempSync(join(tmpdir(), 'json-cli-corpus-'));
  const downloads = new Downloads(scratch);
  mkdirSync(corpus, { recursive: true });
  for (const [name, set] of Object.entries(manifest)) {
    const [target, partial, stamp] = [name, `.${name}.partial`, `.${name}.stamp`].map((file) => join(corpus, file));
    const version = createHash('sha256').update(JSON.stringify(set)).digest('hex');
    // A set with no stamp was put there by someone else, and is not ours to replace.
    if (existsSync(target) && (!existsSync(stamp) || readFileSync(stamp, 'utf8') === version)) {
      console.log(`${name}: present`);
      continue;
    }
    try {
      rmSync(partial, { recursive: true, force: true });
      layOut(set, partial, downloads);
      rmSync(target, { recursive: true, force: true });
      writeFileSync(stamp, version);
      renameSync(partial, target);
      console.log(`${name}: fetched (${set.licence})`);
    } catch (error) {
      rmSync(partial, { recursive: true, force: true });
      console.log(`${name}: cannot be had, so its tests skip: ${error.message}`);
    }
  }
  rmSync(scratch, { recursive: true, force: true });
}

const corpus = corpusFolder();
if (corpus === SHARED_CORPUS) console.log('The test data is in ../shared/corpus.');
else fetchAll(JSON.parse(readFileSync(process.argv[2] ?? new URL('manifest.json', import.meta.url), 'utf8')), corpus);
