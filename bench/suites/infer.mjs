import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { costRow, DATA, jsonCli, measure, memoryRow, ROOT, row } from '../harness.mjs';
import { RECORDS, recordLines } from '../records.mjs';

const DETECTORS = [
  '--heuristic-required',
  '--collect-examples',
  '--detect-formats',
  '--detect-enums',
  '10',
  '--detect-maps',
];

export default function infer() {
  const path = recordLines();
  const [plain, detecting, parsing] = measure([
    jsonCli('build-schema', path),
    jsonCli('build-schema', path, ...DETECTORS),
    [process.execPath, join(ROOT, 'bench/peers/parse-lines.cjs'), path],
  ]);
  costRow('build-schema, against a JSON.parse loop', plain, parsing, 1);
  row('build-schema with every detector, against the same', detecting.seconds / parsing.seconds, '×');
  memoryRow('build-schema', plain, 150);

  const schema = join(DATA, 'inferred.json');
  writeFileSync(schema, plain.output());
  const [widening] = measure([jsonCli('build-schema', path, schema)], { runs: 3 });
  costRow('widening a schema, against the same', widening, parsing, 2);
  memoryRow('widening a schema', widening, 150);

  const narrow = join(DATA, 'narrow.json');
  writeFileSync(narrow, JSON.stringify({ properties: { id: { type: 'string' }, score: { maximum: 990 } } }));
  const [changing] = measure([jsonCli('build-schema', path, narrow)], { runs: 3 });
  row('widening a schema that no line meets, against the same', changing.seconds / parsing.seconds, '×');

  const tenfold = jsonCli('build-schema', recordLines(10 * RECORDS));
  const [large, alone] = measure([tenfold, [...tenfold, '--jobs', '1']], { runs: 0 });
  memoryRow('build-schema of ten times the lines', large, 150);
  // The smaller input starts no thread, and each thread has a heap of its own.
  row('peak memory at ten times the lines, in one thread', alone.megabytes / plain.megabytes, '×', { atMost: 1.25 });
}
