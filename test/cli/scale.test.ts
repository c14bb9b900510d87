// Inputs that are large in one direction. Work that grew with the square of their size would take minutes.

import { describe, expect, it } from 'vitest';
import { folder } from '../support/cli.ts';

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const members = (length, make) => Object.fromEntries(range(length, make));

function run(line, files) {
  const { cli, read } = folder(files);
  return { ...cli(line.split(' ')), read };
}

describe('validate', () => {
  it('locates an error in each cell of a wide row', () => {
    const { code, stdout } = run('validate a.csv s.json --max-errors 20000', {
      'a.csv': `${range(10_000, (index) => `c${index}`)}\n${range(10_000, () => 'x')}\n`,
      's.json': { additionalProperties: { type: 'integer' } },
    });
    expect(code).toBe(1);
    expect(stdout).toContain('a.csv:2:19999: /c9999: expected an integer');
  });

  it('guesses at the first misspellings of a wide object, and only names the rest', () => {
    const required = range(10_000, (index) => `name${index}`);
    const { stdout } = run('validate a.json s.json --max-errors 30000', {
      'a.json': members(10_000, (index) => [`nome${index}`, 1]),
      's.json': { properties: members(10_000, (at) => [required[at], {}]), required, additionalProperties: false },
    });
    expect(stdout).toContain('"nome0"; did you mean "name0"?');
    expect(stdout).toContain('"nome9999"; expected "name0", "name1"');
  });
});

describe('build-schema', () => {
  it('widens every branch of a large tagged union, which stays a oneOf', () => {
    const branch = (index) => ({
      type: 'object',
      required: ['kind'],
      properties: { kind: { const: `k${index}` }, size: { type: 'string' } },
    });
    const { stdout } = run('build-schema a.json s.json', {
      'a.json': range(300, (index) => ({ kind: `k${index}`, size: 1 })),
      's.json': { type: 'array', items: { oneOf: range(300, branch) } },
    });
    expect(JSON.parse(stdout).items.oneOf[299].properties.size.type).toEqual(['string', 'integer']);
  });

  it('says where a schema to be combined contains itself', () => {
    const { code, stderr } = run('build-schema --combine s.json s.json', {
      's.json': { $ref: '#/$defs/a', $defs: { a: { type: 'object', properties: { a: { $ref: '#/$defs/a' } } } } },
    });
    expect(code).toBe(2);
    expect(stderr).toMatch(/^s\.json:1:\d+: .*contains itself, or nests more than 1000 levels deep/);
  });

  it('refuses to combine a schema whose definitions double at each step', () => {
    const next = (index) => (index < 39 ? { $ref: `#/$defs/d${index + 1}` } : { type: 'string' });
    const $defs = members(40, (at) => [`d${at}`, { type: 'object', properties: { a: next(at), b: next(at) } }]);
    const { code, stderr } = run('build-schema --combine s.json s.json', { 's.json': { $ref: '#/$defs/d0', $defs } });
    expect([code, stderr]).toEqual([2, expect.stringContaining('its definitions are used too often')]);
  });
});

it('follows a discriminator that maps thousands of branches', () => {
  const address = (index) => `#/components/schemas/D${index}`;
  const union = {
    oneOf: range(5000, (index) => ({ $ref: address(index) })),
    discriminator: { propertyName: 'kind', mapping: members(5000, (index) => [`k${index}`, address(index)]) },
  };
  const schemas = members(5000, (index) => [`D${index}`, { type: 'object', required: [`v${index}`] }]);
  const { stdout } = run('validate a.json api.json --discriminator --ptr-in-schema #/components/schemas/union', {
    'a.json': { kind: 'k4321', v1: 1 },
    'api.json': { openapi: '3.0.3', paths: {}, components: { schemas: { union, ...schemas } } },
  });
  expect(stdout).toContain('"v4321" is missing');
});

describe('compat', () => {
  it('finds the one change among 10,000 required properties, within a tenth of its budget', () => {
    const schema = (changed) => ({
      type: 'object',
      properties: members(10_000, (index) => [`p${index}`, { type: index === changed ? 'integer' : 'string' }]),
      required: range(10_000, (index) => `p${index}`),
    });
    const { code, stdout } = run('compat a.json b.json --max-steps 1000000', {
      'a.json': schema(-1),
      'b.json': schema(5000),
    });
    expect(code).toBe(1);
    expect(stdout).toContain('p5000');
    expect(stdout).not.toContain('undecided');
  });

  it('proves that one more constant in a long oneOf breaks nothing, unless it is there already', () => {
    const constants = range(400, (index) => ({ const: `v${index}` }));
    const adding = (value) =>
      run('compat a.json b.json', {
        'a.json': { oneOf: constants },
        'b.json': { oneOf: [...constants, { const: value }] },
      });
    expect(adding('new').code).toBe(0);
    expect(adding('v7')).toMatchObject({ code: 1, stdout: expect.stringContaining('"v7"') });
  });
});

it('marks each of many conflicts in a file with anchors', () => {
  const version = (value) => range(2000, (at) => `a${at}: &a${at} {v: ${value}}\nb${at}: *a${at}\n`).join('');
  const merged = run('merge --base a.yaml b.yaml c.yaml -i', {
    'a.yaml': version(0),
    'b.yaml': version(1),
    'c.yaml': version(2),
  });
  expect(merged.code).toBe(1);
  expect(merged.read('b.yaml').match(/^<{7} ours\na\d+: &a\d+ \{v: 1\}\n={7}$/gm)).toHaveLength(2000);
});
