import { writeFileSync } from 'node:fs';
import { costRow, generated, jsonCli, measure } from '../harness.mjs';

/** An object with this many properties, each a small object of its own. */
function wideSchema(size) {
  const member = (index) => ({
    type: 'object',
    properties: { name: { type: 'string' }, [`n${index}`]: { type: 'integer' } },
  });
  const properties = Object.fromEntries(Array.from({ length: size }, (_, index) => [`p${index}`, member(index)]));
  return generated(`wide-${size}.schema.json`, (path) =>
    writeFileSync(path, JSON.stringify({ type: 'object', properties })),
  );
}

export default function sample() {
  const runs = [500, 2000, 5000].map((size) => jsonCli('gen-json', wideSchema(size), '--rand-seed', '1'));
  const [small, medium, large] = measure(runs, { runs: 3 });
  costRow('gen-json of 2,000 properties, against 500', medium, small, 4);
  costRow('gen-json of 5,000 properties, against 500', large, small, 10);
}
