import { execFileSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { costRow, DATA, generated, jsonCli, measure, memoryRow, speedRow } from '../harness.mjs';
import { RECORDS, recordsDocument } from '../records.mjs';

/** Enough records for 5 MB in each format. */
const COUNTS = { json: 13_500, yaml: 19_000 };

function documentOf(format) {
  const count = COUNTS[format];
  const json = recordsDocument(`records-${count}.json`, count);
  if (format === 'json') return json;
  return generated(`records-${count}.yaml`, (path) => {
    const [node, ...args] = jsonCli('pretty-print', json, '--to-yaml', '--output', path);
    execFileSync(node, args);
  });
}

/** A patch of `length` operations of every kind, spread over `count` records. */
function patchOf(length, count) {
  const operations = Array.from({ length }, (_, index) => {
    const at = `/${Math.floor((index * count) / length)}`;
    return [
      { op: 'replace', path: `${at}/address/geo/lat`, value: -1 },
      { op: 'add', path: `${at}/notes`, value: { seen: true, by: ['audit'] } },
      { op: 'remove', path: `${at}/tags/0` },
      { op: 'move', from: `${at}/email`, path: `${at}/address/email` },
      { op: 'add', path: at, value: { id: -index } },
      { op: 'remove', path: at },
    ][index % 6];
  });
  return generated(`patch-${length}-of-${count}.json`, (path) => writeFileSync(path, JSON.stringify(operations)));
}

export default function edit() {
  for (const format of ['json', 'yaml']) {
    const [original, copy] = [documentOf(format), join(DATA, `edited.${format}`)];
    const prepare = () => copyFileSync(original, copy);
    const jobs = [1000, 1].map((length) => ({
      argv: jsonCli('apply', '-i', patchOf(length, COUNTS[format]), copy),
      prepare,
    }));
    const [many, one] = measure(jobs, { runs: 3 });
    const work = `apply -i on 5 MB of ${format.toUpperCase()}`;
    costRow(`${work}, 1,000 edits against one`, many, one, 3);
    memoryRow(work, many, format === 'json' ? 200 : 600);
  }
  setInLargeFile();
}

function setInLargeFile() {
  const [original, copy] = [recordsDocument('records.json', RECORDS), join(DATA, 'edited.json')];
  const set = { argv: jsonCli('set', '-i', copy, '/60000/score', '1'), prepare: () => copyFileSync(original, copy) };
  const [ours, theirs] = measure([set, ['jq', '.[60000].score = 1', original]], { runs: 3, keepOutput: false });
  speedRow('set -i on 44 MB of JSON, against jq only printing the result', ours, theirs, 3);
}
