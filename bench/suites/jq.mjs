import { writeFileSync } from 'node:fs';
import { tool } from '../../scripts/tools.mjs';
import { costRow, generated, jsonCli, measure, memoryRow, row, speedRow } from '../harness.mjs';
import { RECORDS, recordLines, recordsDocument } from '../records.mjs';

const PEERS = [tool('jq'), tool('jaq'), 'gojq'];
const SELECT = 'select(.score > 900 and .active) | {city: .address.city, id, name}';

/** Filters that only compute. Each does an amount of work in proportion to `$n`, or a little more. */
export const COMPUTATIONS = {
  'a sum': 'reduce range(10 * $n) as $i (0; . + $i % 7)',
  'recursive calls':
    'def fib: if . < 2 then . else (. - 1 | fib) + (. - 2 | fib) end; [range($n / 5000) | 20 | fib] | add',
  'tail calls': 'def count: if . < 5 * $n then . + 1 | count end; 0 | count',
  'a loop with a state': '{i: 0, sum: 0} | until(.i >= $n; .sum += .i | .i += 1) | .sum',
  sorting: '[range($n) | {key: (. * 7919 % 100003), id: .}] | sort_by(.key) | .[-1].id',
  grouping: '[range($n) | [. % 1000, "v\\(. % 37)"]] | group_by(.[0]) | map(map(.[1]) | unique | length) | add',
  'splitting and joining':
    '[range($n / 2) | [., "a", "b"] | join(",") | split(",")[] | ascii_upcase | ltrimstr("1") | length] | add',
  patterns: '[range($n / 10) | "item-\\(.)" | select(test("[37]$")) | gsub("(?<d>\\\\d)"; "<\\(.d)>")] | length',
  'counting in a large object': 'reduce range($n) as $i ({}; .["k\\($i % ($n / 2))"] += 1) | length',
  appending: 'reduce range(2 * $n) as $i ([]; . + [$i]) | length',
  paths: '[range($n / 10) | {a: [., {b: .}]}] | (.. | numbers) |= . + 1 | [paths] | length',
  'to and from JSON': '[range($n / 2) | {id: ., tags: ["a", "b"]} | tojson | fromjson | to_entries | length] | add',
};
const SIZE = 200_000;

function againstFastest(work, args, atLeast, runs = 3) {
  const [ours, ...theirs] = measure([jsonCli('jq', ...args), ...PEERS.map((peer) => [peer, ...args])], { runs });
  if (ours.output() !== theirs[0].output()) throw new Error(`${work}: the answer differs from jq's`);
  const fastest = theirs.toSorted((a, b) => a.seconds - b.seconds)[0];
  speedRow(`jq, ${work}, against the fastest of jq, jaq and gojq`, ours, fastest, atLeast);
  return ours;
}

function computations() {
  const timeAt = (size, filter) => {
    const args = ['-n', '--argjson', 'n', String(size), filter];
    const [ours, theirs] = measure([jsonCli('jq', ...args), [tool('jq'), ...args]], { runs: 1 });
    if (ours.output() !== theirs.output()) throw new Error(`${filter}: the answer differs from jq's`);
    return [ours.seconds, theirs.seconds];
  };
  const results = Object.entries(COMPUTATIONS).map(([name, filter]) => {
    const [small, large] = [timeAt(SIZE / 4, filter), timeAt(SIZE, filter)];
    return { name, large, growth: large[0] / small[0] / (large[1] / small[1]) };
  });
  const [ours, theirs] = [0, 1].map((side) => ({ seconds: results.reduce((sum, { large }) => sum + large[side], 0) }));
  speedRow('jq, a dozen filters that only compute, against jq', ours, theirs, 1);
  const [worst] = results.toSorted((a, b) => b.growth - a.growth);
  row(
    "jq, the growth of their time with four times the work, over jq's",
    worst.growth,
    '×',
    { atMost: 1 },
    `at worst, for ${worst.name}`,
  );
}

export default function jq() {
  const path = recordsDocument('records.json', RECORDS);
  memoryRow('jq, selecting records', againstFastest('selecting records', ['-c', `.[] | ${SELECT}`, path], 1.5), 120);
  const large = recordsDocument('records-tenfold.json', 10 * RECORDS);
  memoryRow(
    'jq, selecting from ten times the records',
    measure([jsonCli('jq', '-c', `.[] | ${SELECT}`, large)], { runs: 0 })[0],
    120,
  );
  againstFastest('selecting from JSON Lines', ['-c', SELECT, recordLines()], 2, 21);
  againstFastest(
    'group_by',
    ['-c', 'group_by(.address.city) | map({city: .[0].address.city, count: length})', path],
    1,
  );
  againstFastest('a map that changes every record', ['-c', 'map(.id += 1)', path], 1);
  computations();

  const small = generated('jq-small.json', (file) => writeFileSync(file, '{"name": "small"}\n'));
  const [ours, resolve] = measure([jsonCli('jq', '.name', small), jsonCli('resolve', small, '/name')], { runs: 21 });
  costRow('jq, a small run, against resolve', ours, resolve, 1.1);
}
