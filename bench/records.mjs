// The records that the benchmark's documents are made of. The same seed and index always give the same record.
import { closeSync, openSync, writeSync } from 'node:fs';
import { generated } from './harness.mjs';

export const RECORDS = 120_000;

const WORDS = ['amber', 'birch', 'cedar', 'delta', 'ember', 'fjord', 'grove', 'harbor', 'islet', 'juniper', 'kelp'];
const CITIES = ['Lisbon', 'Zürich', 'Osaka', 'Nairobi', 'Quito', 'Kraków', 'Perth', 'Tromsø'];

/** A source of whole numbers below a bound. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 8) % bound;
  };
}

export function record(index, seed = 0) {
  const id = index + seed * 10_000_000;
  const below = randomFrom(id);
  const word = () => WORDS[below(WORDS.length)];
  return {
    id,
    name: `${word()} ${word()}`,
    email: `${word()}.${id}@example.com`,
    active: below(2) === 0,
    score: below(100_000) / 100,
    tags: [word(), word()],
    address: {
      city: CITIES[below(CITIES.length)],
      zip: String(10_000 + below(90_000)),
      geo: { lat: below(180_000) / 1000, lon: below(360_000) / 1000 },
    },
    created: new Date(1.7e12 + below(10_000_000) * 1000).toISOString(),
  };
}

function writePieces(path, count, pieceAt) {
  const file = openSync(path, 'w');
  for (let start = 0; start < count; start += 5000) {
    writeSync(
      file,
      Array.from({ length: Math.min(5000, count - start) }, (_, offset) => pieceAt(start + offset)).join(''),
    );
  }
  closeSync(file);
}

/** An indented array of `count` records. */
export function recordsDocument(name, count, recordAt = record) {
  const item = (index) => JSON.stringify([recordAt(index)], null, 2).slice(1, -2);
  return generated(name, (path) =>
    writePieces(
      path,
      count,
      (index) => `${index === 0 ? '[' : ','}${item(index)}${index === count - 1 ? '\n]\n' : ''}`,
    ),
  );
}

export function recordLines(count = RECORDS) {
  return generated(`records-${count}.jsonl`, (path) =>
    writePieces(path, count, (index) => `${JSON.stringify(record(index))}\n`),
  );
}
