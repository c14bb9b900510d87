// The law of diff and apply, on YAML with tags, anchors and streams.
import { describe, expect, it } from 'vitest';
import { SEED } from '../edit/random-edits.ts';
import { folder } from '../support/cli.ts';
import { independentReading, VERSIONS } from './oracle.ts';
import { revisionPair } from './revisions.ts';

const RUNS = Number(process.env.RUNS ?? 1);
const seeds = (count) => Array.from({ length: count * RUNS }, (_, index) => SEED + index * 7919);

/** The target has the original's spellings wherever it was not edited, so this also shows that nothing else changed. */
function expectReadsAs(edited, target, context) {
  for (const version of VERSIONS)
    expect(independentReading(edited, version), context).toEqual(independentReading(target, version));
}

describe('diff --to yaml, then apply -i', () => {
  it.each(seeds(8))('gives the target through the built command, for seed %i', (seed) => {
    const [before, after] = revisionPair(seed);
    const files = folder({ 'a.yaml': before, 'b.yaml': after });
    const stream = before.includes('---') || after.includes('---') ? ['--stream'] : [];
    files.write('p.yaml', files.cli(['diff', 'a.yaml', 'b.yaml', '--to', 'yaml', ...stream]).stdout);
    const context = [before, after, files.read('p.yaml')].join('=====\n');
    const applied = files.cli(['apply', '-i', 'p.yaml', 'a.yaml', ...stream]);
    expect(applied.code, context + applied.stderr).toBe(0);
    expect(files.cli(['diff', '--exit-code', 'a.yaml', 'b.yaml', ...stream]).code, context).toBe(0);
    expectReadsAs(files.read('a.yaml'), after, context);
  });
});
