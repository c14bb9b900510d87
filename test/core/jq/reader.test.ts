import { describe, expect, it } from 'vitest';
import { JqProgram } from '../../../src/core/jq/program.ts';
import { EventReader } from '../../../src/core/jq/text/events.ts';
import { LineReader } from '../../../src/core/jq/text/lines.ts';
import { Printer, toJson } from '../../../src/core/jq/text/printer.ts';
import { JsonReader } from '../../../src/core/jq/text/reader.ts';
import { Window, windowOn } from '../../../src/core/jq/text/window.ts';
import { RUNS, randomJson, randomOddInput, randomSource } from './random.ts';

/** A window that gets its bytes in pieces of the sizes that `size` gives. Its size is unknown, so the scanner is used. */
function windowInPieces(bytes, size) {
  let taken = 0;
  return new Window((target, offset, length) => {
    const count = bytes.copy(target, offset, taken, Math.min(bytes.length, taken + Math.min(length, size())));
    taken += count;
    return count;
  });
}

/** Each value, printed in two ways and with its place, and then the error. */
function readAll(reader) {
  const seen = [];
  try {
    for (let input = reader.next(); input; input = reader.next()) {
      const printer = new Printer({ indent: '  ' });
      printer.value(input.value);
      seen.push([toJson(input.value), String(printer), input.place([])]);
    }
  } catch (error) {
    seen.push([error.caught ?? error, error.line, error.column]);
  }
  return seen;
}

describe('reading', () => {
  it.each([
    ['values', (window) => new JsonReader(window, { name: 'a', reusesValues: true })],
    ['values with comments', (window) => new JsonReader(window, { name: 'a', comments: 'if used' })],
    ['events', (window) => new EventReader(window, { name: 'a' }, false)],
    ['lines', (window) => new LineReader(window, { name: 'a' })],
  ])('gives the same %s however the bytes arrive, with the scanner or without', (_, readerOf) => {
    const random = randomSource(4);
    for (let run = 0; run < 300 * RUNS; run++) {
      const bytes = randomOddInput(random);
      const most = random.pick([1, 5, 1000]);
      const pieces = readAll(readerOf(windowInPieces(bytes, () => 1 + random.below(most))));
      expect(pieces, bytes.toString()).toEqual(readAll(readerOf(windowOn(bytes))));
    }
  });

  it('gives the same for lines with any escapes and numbers, with the scanner or without', () => {
    const random = randomSource(6);
    const some = (pieces) => Array.from({ length: 1 + random.below(4) }, () => random.pick(pieces)).join('');
    const escapes = [
      'a',
      'é',
      '\\n',
      '\\"',
      '\\\\',
      '\\x',
      '\\u00E9',
      '\\u00g9',
      '\\u0',
      '\\ud83d',
      '\\uDE00',
      '\\ud7ff',
    ];
    const scalar = () => (random.below(2) ? `"${some(escapes)}"` : `1${some(['0', '5', '.5', 'e', 'E-', 'e+1', '.'])}`);
    for (let run = 0; run < 2000 * RUNS; run++) {
      const bytes = Buffer.from(`{}\n{"a":${scalar()}}\n{"${some(escapes)}":[${scalar()}]}\n`);
      const most = random.pick([1, 5, 1000]);
      const window = windowInPieces(bytes, () => 1 + random.below(most));
      expect(readAll(new JsonReader(window, { name: 'a', reusesValues: true })), bytes.toString()).toEqual(
        readAll(new JsonReader(windowOn(bytes), { name: 'a' })),
      );
    }
  });

  const random = randomSource(5);
  const records = Array.from(
    { length: 12_000 },
    (_, id) => `{"id":${id},"é":${randomJson(random).replaceAll('\\u007f', '')}}`,
  );

  it.each([
    ['on one line', ' '],
    ['on many lines', '\n'],
  ])('keeps values and their places while the window moves, %s', (_, separator) => {
    const text = records.join(separator);
    const reader = new JsonReader(
      windowInPieces(Buffer.from(text), () => 50_000),
      { name: 'a' },
    );
    const inputs = records.map(() => reader.next());
    expect(reader.next()).toBeUndefined();
    expect(inputs.map(({ value }) => JSON.parse(toJson(value)))).toEqual(records.map((record) => JSON.parse(record)));
    const before = [...text.slice(0, text.lastIndexOf('{"id":'))].length;
    expect(inputs.at(-1).place(['id'])).toMatchObject(
      separator === ' ' ? { line: 1, column: before + 7 } : { line: 12_000, column: 7 },
    );
  });

  it.each([
    '.a.b[] | select(.id % 1000 == 0)',
    '.a | .b[].id | select(. > 11990)',
    '.a.b | map(.id) | add',
    '[.a.b[] | del(.id)] | .[0], .[-1]',
    'reduce .a.b[] as $r ({}; .[$r."é" | type] = $r)',
    'limit(2; .a.b[])',
  ])('streams a large array for %s, with the outputs that it has in memory', (filter) => {
    const bytes = Buffer.from(
      `{"x":[1],"a":{"y":{},"b":[${records.join(',\n')},{"id":01}],"z":2}} {"a":{"b":[{"id":7}]}}`,
    );
    const program = new JqProgram(filter);
    const outputsWith = (streamed) => {
      const reader = new JsonReader(
        windowInPieces(bytes, () => 70_000),
        { name: 'a', streamed },
      );
      const seen = [];
      for (let input = reader.next(); input; input = reader.next()) {
        program.run(input, {}, (output) => seen.push(toJson(output)));
        input.stream?.finish();
        seen.push(input.stream ? 'streamed' : 'whole');
      }
      return seen;
    };
    const inMemory = outputsWith(undefined);
    expect(outputsWith(program.streamPlan)).toEqual(inMemory.with(inMemory.indexOf('whole'), 'streamed'));
  });

  it.each([
    '., .[]',
    '.[] as $x | .',
    '.[.[0]]',
    'def map(f): .; map(1)',
    'reduce .[] as $x (.; .)',
    'limit(1, 2; .[])',
    '.[] | input',
  ])('does not stream for %s', (filter) => expect(new JqProgram(filter).streamPlan).toBeUndefined());
});
