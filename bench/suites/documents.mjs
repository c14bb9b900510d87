import { join } from 'node:path';
import { costRow, jsonCli, measure, memoryRow, ROOT, speedRow } from '../harness.mjs';
import { RECORDS, recordsDocument } from '../records.mjs';

const GIGABYTE_RECORDS = 2_700_000;

function streamingJobs(path, count) {
  const pointer = `/${count - 10}/address/city`;
  return {
    minify: jsonCli('minify', path),
    'pretty-print': jsonCli('pretty-print', path),
    resolve: jsonCli('resolve', path, pointer),
    'resolve-pos': jsonCli('resolve-pos', path, pointer),
  };
}

function againstJq(path) {
  const jobs = streamingJobs(path, RECORDS);
  const rows = [
    ['minify', ['-c', '.'], 3],
    ['pretty-print', ['--indent', '4', '.'], 3],
    ['resolve', [`.[${RECORDS - 10}].address.city`], 2.5],
  ];
  for (const [name, args, target] of rows) {
    const [ours, ...peers] = measure([jobs[name], ['jq', ...args, path], ['gojq', ...args, path]], {
      keepOutput: false,
    });
    speedRow(
      `${name}, against the faster of jq and gojq`,
      ours,
      peers.sort((a, b) => a.seconds - b.seconds)[0],
      target,
    );
    memoryRow(name, ours, 120);
  }
  const [position, value] = measure([jobs['resolve-pos'], jobs.resolve], { runs: 9 });
  costRow('resolve-pos, against resolve', position, value, 1.1);
  memoryRow('resolve-pos', position, 120);
}

function atOneGigabyte() {
  const jobs = streamingJobs(recordsDocument('records-1gb.json', GIGABYTE_RECORDS), GIGABYTE_RECORDS);
  for (const [name, argv] of Object.entries(jobs))
    memoryRow(`${name} of 1 GB`, measure([argv], { runs: 0, keepOutput: false })[0], 120);
}

function atTenTimes(path) {
  const small = recordsDocument('records-small.json', RECORDS / 10);
  const [large, tenth] = measure([jsonCli('minify', path), jsonCli('minify', small)], { keepOutput: false });
  costRow('minify, ten times the input', large, tenth, 12);
}

function startUp() {
  const asset = (name) => join(ROOT, 'test/assets', name);
  const jobs = {
    'minify of a small file': jsonCli('minify', asset('before.json')),
    'diff of small files': jsonCli('diff', asset('before.json'), asset('after.json')),
    'resolve in a small YAML file': jsonCli('resolve', asset('service.yaml'), '/workers'),
  };
  const [node, ...ours] = measure([[process.execPath, '-e', '0'], ...Object.values(jobs)], { runs: 41 });
  for (const [index, name] of Object.keys(jobs).entries())
    costRow(`${name}, against node -e 0`, ours[index], node, 1.4);
}

export default function documents() {
  const path = recordsDocument('records.json', RECORDS);
  againstJq(path);
  atTenTimes(path);
  atOneGigabyte();
  startUp();
}
