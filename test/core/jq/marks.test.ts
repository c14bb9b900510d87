import { expect, it } from 'vitest';
import { Origin } from '../../../src/core/edit/origins.ts';
import { JqProgram } from '../../../src/core/jq/program.ts';
import { toJson } from '../../../src/core/jq/text/printer.ts';
import { RUNS, randomFilter, randomJson, randomSource } from './random.ts';
import { parseValues } from './run.ts';

it('gives the same outputs for the marked values of an edit as for plain ones', { timeout: 60_000 * RUNS }, () => {
  const random = randomSource(9);
  const faults = [];
  for (let run = 0; run < 2000 * RUNS; run++) {
    const [first, second] = [randomFilter(random), randomFilter(random)];
    const filter = random.pick([first, `map(${first}) | ${second}`, `(.[0] |= (${first})) | ${second}`]);
    const text = `[${randomJson(random)}, ${randomJson(random)}]`;
    const program = new JqProgram(`[try (${filter}) catch {error: .}]`);
    const [value] = parseValues(text);
    const [plain, marked] = [value, new Origin(value).marked].map((one) => toJson(program.outputs({ value: one })));
    if (plain !== marked) faults.push(`${text} | ${filter}\n  plain  ${plain}\n  marked ${marked}`);
  }
  expect(
    faults
      .sort((a, b) => a.length - b.length)
      .slice(0, 10)
      .join('\n'),
  ).toBe('');
});
