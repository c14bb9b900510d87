import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { stringify as stringifyToml } from 'smol-toml';
import { costRow, generated, jsonCli, measure, memoryRow, ROOT, speedRow } from '../harness.mjs';
import { record } from '../records.mjs';

/** Enough rows for 100 MB, and records for 5 MB of TOML. */
const ROWS = 840_000;
const TOML_RECORDS = 20_000;
const HEADER = 'id,name,email,active,score,tags,city,zip,lat,lon,created\n';

function csvRow(index) {
  const { id, name, email, active, score, tags, address, created } = record(index);
  const { city, zip, geo } = address;
  return `${[id, name, email, active, score, `"${tags.join(', ')}"`, city, zip, geo.lat, geo.lon, created].join()}\n`;
}

function csvFile() {
  return generated('records.csv', (path) => {
    const file = openSync(path, 'w');
    writeSync(file, HEADER);
    for (let start = 0; start < ROWS; start += 5000) {
      writeSync(file, Array.from({ length: 5000 }, (_, offset) => csvRow(start + offset)).join(''));
    }
    closeSync(file);
  });
}

function csv() {
  const path = csvFile();
  const miller = ['mlr', '--icsv', '--ojsonl', '--infer-none', 'cat', path];
  const [ours, theirs] = measure([jsonCli('minify', path), miller], { runs: 3, keepOutput: false });
  speedRow('100 MB of CSV to JSON Lines, against Miller', ours, theirs, 1);
  memoryRow('100 MB of CSV to JSON Lines', ours, 150);
  // The rows come through a pipe ten times, so that no gigabyte has to lie on the disk.
  const script = 'file=$1; shift; (head -n 1 "$file"; for n in $(seq 10); do tail -n +2 "$file"; done) | "$@"';
  const piped = ['sh', '-c', script, 'sh', path, ...jsonCli('minify', '--from', 'csv')];
  memoryRow('1 GB of CSV to JSON Lines', measure([piped], { runs: 0, keepOutput: false })[0], 150);
}

function toml() {
  const records = () => Array.from({ length: TOML_RECORDS }, (_, index) => record(index));
  const path = generated('records.toml', (file) => writeFileSync(file, stringifyToml({ records: records() })));
  const smolToml = [process.execPath, join(ROOT, 'bench/peers/smol-toml.cjs'), path];
  const [ours, theirs] = measure([jsonCli('minify', path), smolToml], { keepOutput: false });
  costRow('5 MB of TOML to JSON, against smol-toml', ours, theirs, 2);
}

export default function formats() {
  csv();
  toml();
}
