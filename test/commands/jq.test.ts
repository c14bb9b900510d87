import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { BIN, cli, environment, folder } from '../support/cli.ts';

describe('input', () => {
  it('has the format that its name says, and each document or row is one input', () => {
    const files = folder({
      'all/a.yaml': 'a: 1\n---\n# nothing\n---\nnull\n',
      'all/b.toml': 'd = 2020-01-02\n',
      'all/c.csv': 'n\n1\n2\n',
      'all/d.json': '{"a": [1,], // why\n}',
      'all/e.jsonl.gz': gzipSync('1\n2\n'),
      'wide.txt': Buffer.from('\ufeff"é"', 'utf16le'),
    });
    const stdout = '{"a":1}\nnull\n{"d":"2020-01-02"}\n{"n":"1"}\n{"n":"2"}\n{"a":[1]}\n1\n2\n"é"\n';
    expect(files.cli(['jq', '-c', '.', 'all', 'wide.txt'])).toEqual({ code: 0, stdout, stderr: '' });
    expect(files.cli(['jq', '-nc', '[inputs | input_filename] | unique', 'all/*.{csv,gz}']).stdout).toBe(
      '["all/c.csv","all/e.jsonl.gz"]\n',
    );
  });

  it.each([
    ['<html><body>Sign in', 'it looks like HTML'],
    ['name: a\n', 'pass --from yaml'],
    ['// why\n1', 'pass --from jsonc'],
  ])('on stdin is JSON, so %j fails with a hint', (input, hint) => {
    expect(cli(['jq', '.'], { input })).toMatchObject({ code: 5, stdout: '', stderr: expect.stringContaining(hint) });
  });

  it('refuses a trailing comma in a JSON file without comments, and goes on after a file that is not there', () => {
    const files = folder({ 'a.json': '[1,]', 'b.yaml': 'b' });
    expect(files.cli(['jq', '.', 'a.json'])).toMatchObject({
      code: 5,
      stdout: '',
      stderr: expect.stringContaining('a.json:1:4'),
    });
    expect(files.cli(['jq', '.', 'no.yaml', 'b.yaml'])).toMatchObject({
      code: 2,
      stdout: '"b"\n',
      stderr: expect.stringContaining('no.yaml'),
    });
  });

  it('notes that the cells of CSV are strings, if the filter compares one with a number', () => {
    const options = { input: 'n\n1\n9\n' };
    expect(cli(['jq', '--from', 'csv', '.n > 5'], options).stderr).toContain('--types');
    expect(cli(['jq', '--from', 'csv', '--types', '.n > 5'], options)).toEqual({
      code: 0,
      stdout: 'false\ntrue\n',
      stderr: '',
    });
  });

  it.each([[['.a']], [['-n', 'inputs.a']], [['-R', 'fromjson.a']]])(
    'is answered as it comes, under %j',
    async (args) => {
      const child = spawn(process.execPath, [BIN, 'jq', ...args], { env: environment() });
      for (const n of [1, 2]) {
        child.stdin.write(`{"a":${n}}\n`);
        expect(String((await once(child.stdout, 'data'))[0])).toBe(`${n}\n`);
      }
      child.stdin.end();
      expect((await once(child, 'close'))[0]).toBe(0);
    },
  );

  it.each([
    ['csv', 'a\n1\n', '2\n'],
    ['yaml', 'a: 1\n---\n', 'a: 2\n---\n'],
  ])('is given to inputs as it comes in %s too', async (format, ...texts) => {
    const child = spawn(process.execPath, [BIN, 'jq', '--from', format, '-nr', 'inputs.a'], { env: environment() });
    for (const [at, text] of texts.entries()) {
      child.stdin.write(text);
      expect(String((await once(child.stdout, 'data'))[0])).toBe(`${at + 1}\n`);
    }
    child.stdin.end();
    expect((await once(child, 'close'))[0]).toBe(0);
  });

  it.each([
    ['a.csv', Buffer.from(`\ufeffa;b\r\n${'é;"x\ny"\r\n'.repeat(20_000)}`)],
    ['b.csv', Buffer.from('a,b\n\xe9,1\n', 'latin1')],
    ['c.tsv', Buffer.from('\ufeffa\tb\né\t1\n', 'utf16le')],
    ['d.yaml.gz', gzipSync('a: !Ref é\n---\n---\nb: 0x1F\n')],
    ['e.yaml', Buffer.from('')],
    ['f.yaml', Buffer.from('<html><body>Sign in')],
  ])('is the same through inputs as one by one, in %s', (name, bytes) => {
    const files = folder({ [name]: bytes });
    expect(files.cli(['jq', '-nc', 'inputs', name])).toEqual(files.cli(['jq', '-c', '.', name]));
  });
});

it.each([
  [['-o=json', '.', 'a.yaml'], 2, 'pass --to json'],
  [['-oy', '.', 'a.yaml'], 2, 'pass --to yaml'],
  [['-P', '.', 'a.yaml'], 2, 'pass --to yaml'],
  [['a.yaml'], 3, 'write: jq . a.yaml'],
  [['eval-all', '.', 'a.yaml'], 3, 'leave out "eval-all"'],
  [['. as $i ireduce ({}; . * $i)', 'a.yaml'], 3, 'reduce .[] as $item'],
  [['.a.0', 'a.yaml'], 3, 'written [0]'],
  [['-i', 'del(select(.a))', 'a.yaml'], 2, '--allow-drop'],
  [['-is', '.[0] * .[1]', 'a.yaml', 'b.yaml'], 5, '--slurpfile'],
])("answers yq's %j with jq's way, and writes nothing", (args, code, hint) => {
  const files = folder({ 'a.yaml': 'a: [1]\n', 'b.yaml': 'b: 1\n' });
  expect(files.cli(['jq', ...args])).toEqual({ code, stdout: '', stderr: expect.stringContaining(hint) });
  expect(readdirSync(files.path())).toEqual(['a.yaml', 'b.yaml']);
  expect(files.read('a.yaml')).toBe('a: [1]\n');
});

describe('a large array', () => {
  const items = Array.from({ length: 40_000 }, (_, id) => ({ id, name: id === 39_000 ? 1 : 'a' }));
  const text = `{"items": [\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]}`;

  it('is printed item by item as it would be whole', () => {
    const { stdout } = cli(['jq', '.items | map(.id += 1)'], { input: text });
    expect(stdout).toBe(
      `${JSON.stringify(
        items.map((item) => ({ ...item, id: item.id + 1 })),
        null,
        2,
      )}\n`,
    );
  });

  it('gives no output if it is malformed, or if the array of the results cannot be finished', () => {
    expect(cli(['jq', '-c', '.items[].id'], { input: `{"items":[{"id":7}]} ${text.slice(0, -1)}` })).toMatchObject({
      code: 5,
      stdout: '7\n',
    });
    const failed = cli(['jq', '[.items[].name | ascii_upcase]'], { input: text });
    expect(failed).toMatchObject({ code: 5, stdout: '', stderr: expect.stringContaining('stdin:39002:20: ') });
  });

  it('is refused if a later key overrides it', () => {
    const result = cli(['jq', '.items[].id'], { input: `${text.slice(0, -1)}, "items": []}` });
    expect(result).toMatchObject({ code: 5, stderr: expect.stringContaining('is repeated') });
  });
});

describe('output', () => {
  it('keeps tags in YAML, and warns where JSON drops one', () => {
    const files = folder({ 'a.yaml': 'a: !Ref x\nb: 1\n' });
    expect(files.cli(['jq', '--to', 'yaml', '{a}, .b', 'a.yaml'])).toEqual({
      code: 0,
      stdout: 'a: !Ref x\n---\n1\n',
      stderr: '',
    });
    expect(files.cli(['jq', '.b', 'a.yaml']).stderr).toBe('');
    expect(files.cli(['jq', '.a', 'a.yaml']).stderr).toContain('drops YAML tags such as !Ref');
  });

  it('replaces a file only if no input failed', () => {
    const files = folder({ 'out.json': 'old' });
    expect(files.cli(['jq', '1 / .', '-o', 'out.json'], { input: '0 1' }).code).toBe(5);
    expect(files.read('out.json')).toBe('old');
    expect(files.cli(['jq', '1 / .', '-o', 'out.json'], { input: '2' }).code).toBe(0);
    expect(files.read('out.json')).toBe('0.5\n');
    expect(files.cli(['jq', '-o', 'json', '.']).stderr).toContain('pass --to json');
  });
});

it('shows where a filter does not compile, and exits 3', () => {
  const stderr = '<top-level>:1:6: lenght/0 is not defined\n  .a | lenght\n       ^\n  hint: did you mean length?\n';
  expect(cli(['jq', '.a | lenght'])).toEqual({ code: 3, stdout: '', stderr });
});

it('stops a filter before memory runs out', () => {
  const result = cli(['jq', '-n', '[repeat({a: 1} | .b = 2)]'], { env: { NODE_OPTIONS: '--max-old-space-size=100' } });
  expect(result).toMatchObject({ code: 5, stderr: expect.stringContaining('the filter ran out of memory') });
});

describe('modules', () => {
  const modules = () =>
    folder({
      'lib/a.jq':
        'module {v: 1}; import "near" as n {search: "./inner"}; def f: 1; def f: 1 + n::g; def h($x): $x + $base;',
      'lib/inner/near.jq': 'def g: 10;',
      'lib/b/b.jq': 'def f: "b";',
      'lib/d.json': '1 [2]',
      'lib/loop.jq': 'include "loop"; def f: 1;',
      'lib/broken.jq': 'def f:\n  1 +;',
      'home/.jq': 'def mine: "home";',
    });

  it('are found, and keep their own imports to themselves', () => {
    const files = modules();
    const filter = `import "a" as a; include "b"; import "d" as $d; import "no" as no {optional: true};
      a::f, a::h(1), f, $d, $d::d[0], mine, ("a" | modulemeta)`;
    const { stdout } = files.cli(['jq', '-nc', '-L', 'lib', '--argjson', 'base', '5', filter], {
      env: { HOME: files.path('home') },
    });
    const metadata =
      '{"v":1,"deps":[{"search":"./inner","as":"n","is_data":false,"relpath":"near"}],"defs":["f/0","f/0","h/1"]}';
    expect(stdout.split('\n')).toEqual(['11', '6', '"b"', '[1,[2]]', '1', '"home"', metadata, '']);
  });

  it.each([
    ['include "a"; n::g', 'n::g/0 is not defined'],
    ['include "loop"; 1', 'imports itself'],
    ['include "broken"; 1', 'broken.jq:2:6'],
    ['include "../lib/a"; 1', 'parent folder'],
    ['include "absent"; 1', 'module not found'],
  ])('%s does not compile', (filter, message) => {
    expect(modules().cli(['jq', '-n', '-Llib', filter])).toMatchObject({
      code: 3,
      stderr: expect.stringContaining(message),
    });
  });
});
