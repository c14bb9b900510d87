import { expect, it } from 'vitest';
import { folder } from '../support/cli.ts';

const FILES = {
  'a.json': { a: 1 },
  's.json': { required: ['a'] },
  'empty.jsonl': '',
  'header.csv': 'a,b\n',
  'one.jsonl': '{"a":1}\n',
  'anchor.json': { $schema: 'https://json-schema.org/draft/2019-09/schema', $anchor: 'a:b' },
};

it.each([
  ['validate empty.jsonl s.json', 'empty.jsonl: note: there is no document to check'],
  ['validate header.csv s.json', 'header.csv: note: there is no document to check'],
  ['compat a.json a.json', 'a.json: warning: this file has no keyword of a schema at its root'],
  ['upgrade anchor.json', 'warning: 2020-12 allows no colon in an anchor'],
  ['validate a.json s.json -o a.json', 'a.json: warning: this input is overwritten with the report'],
  ['validate a.json s.json --coerce -o s.json', 's.json: warning: this input is overwritten with the data'],
  ['lint s.json -o s.json', 's.json: warning: this input is overwritten with the report'],
  ['query a.json $.a -o a.json', 'a.json: warning: this input is overwritten with the matches'],
  ['resolve-pos a.json /a -o a.json', 'a.json: warning: this input is overwritten with positions'],
])('%s does not pass in silence', (line, remark) => {
  expect(folder(FILES).cli(line.split(' '))).toMatchObject({ code: 0, stderr: expect.stringContaining(remark) });
});

it.each(['validate one.jsonl s.json', 'validate a.json s.json -o report.txt', 'compat s.json s.json'])(
  '%s has nothing to remark',
  (line) => {
    expect(folder(FILES).cli(line.split(' '))).toMatchObject({ code: 0, stderr: '' });
  },
);
