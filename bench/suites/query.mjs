import { jsonCli, measure, memoryRow, row, speedRow } from '../harness.mjs';
import { RECORDS, recordLines, recordsDocument } from '../records.mjs';

const FILTER = '$[?@.score > 990 && @.active == true].email';
const JQ_TEST = 'select(.score > 990 and .active == true).email';

export default function query() {
  const path = recordsDocument('records.json', RECORDS);
  const peers = ['jq', 'gojq'].map((command) => [command, '-c', `[.[] | ${JQ_TEST}]`, path]);
  const [ours, ...theirs] = measure([jsonCli('query', path, FILTER), ...peers]);
  const work = 'query, a filter over the records';
  if (theirs.some((peer) => peer.output() !== ours.output())) throw new Error(`${work}: the answers differ`);
  speedRow(`${work}, against the faster of jq and gojq`, ours, theirs.toSorted((a, b) => a.seconds - b.seconds)[0], 3);
  memoryRow(work, ours, Math.floor(Math.min(...theirs.map(({ megabytes }) => megabytes))));

  const [small, large] = measure(
    [RECORDS, 5 * RECORDS].map((count) => jsonCli('query', recordLines(count), FILTER, '--stream', '--raw')),
    { runs: 0, keepOutput: false },
  );
  row('query of JSON Lines: memory for five times the input', large.megabytes / small.megabytes, '×', { atMost: 1.5 });
}
