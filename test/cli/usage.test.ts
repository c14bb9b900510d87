import { describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { COMMANDS } from '../../src/cli/table.ts';
import { cli, folder, shell } from '../support/cli.ts';
import { runExample } from '../support/examples.ts';

describe.each(COMMANDS)('$name', (command) => {
  it('has help that shows every flag and example', () => {
    const { code, stdout } = cli([command.name, '--help']);
    expect(code).toBe(0);
    expect(command.examples.length).toBeGreaterThan(0);
    for (const name of Object.keys(command.flags)) expect(stdout).toContain(`--${name}`);
    for (const { line } of command.examples) expect(stdout).toContain(line);
    expect(stdout).not.toContain('test/assets');
  });

  it.each(command.examples)('runs its example: $describe', ({ line }) => {
    const { code, stdout, stderr } = runExample(command.name, line);
    // An example may show a no, but then it must say why.
    expect(code === 0 || (code === 1 && stdout + stderr !== ''), stderr).toBe(true);
  });
});

it('lists every command in the overview, and tells its version', () => {
  const { stdout } = cli(['--help']);
  for (const { name, summary } of COMMANDS) expect(stdout.replace(/\s+/g, ' ')).toContain(`${name} ${summary}`);
  expect(cli(['help', 'diff']).stdout).toBe(cli(['diff', '-h']).stdout);
  expect(cli(['--version']).stdout).toBe(`${version}\n`);
  expect(cli([])).toEqual({ code: 2, stdout: '', stderr: stdout });
});

it.each([
  [['dif'], 'did you mean diff?'],
  [['pretty'], 'did you mean pretty-print?'],
  [['get'], 'did you mean resolve or query?'],
  [['remove'], 'did you mean delete?'],
  [['-v'], 'did you mean --version?'],
  [['--pretty', 'minify'], 'the command comes before files and flags'],
  [['pretty-print', '--format', 'yaml'], 'did you mean --to?'],
  [['query', '$.name', 'deploy.yaml'], 'this looks like a file, which comes before the JSONPath'],
  [['resolve', '-', '$.name'], 'this looks like a JSONPath, which query takes'],
  [['constructor'], 'there is no command'],
  [['minify', '--prety'], 'did you mean --pretty?'],
  [['minify', '--yaml'], 'did you mean --to-yaml?'],
  [['minify', '--serialized'], 'did you mean --to-serialized?'],
  [['minify', '--constructor'], 'has no flag --constructor'],
  [['minify', '--from', 'yml'], 'did you mean yaml?'],
  [['minify', '--output'], '--output needs a value'],
  [['minify', '--output', '--pretty'], '--output needs a value'],
  [['minify', '--pretty=no'], '--pretty takes no value'],
  [['minify', '--indent', '-1'], '--indent takes a number'],
  [['minify', '--to-yaml', '--to-serialized'], 'cannot be used together'],
  [['resolve', '/a', '--check'], '--check needs a file'],
  [['resolve', 'a.b'], 'is not a JSON Pointer'],
  [['diff', 'a.json'], 'diff needs <new>'],
  [['diff', 'a', 'b', 'c'], 'no use for the argument "c"'],
  [['diff', 'a', 'b', '--format', 'text', '--merge'], 'cannot be used together'],
  [['diff', 'a', 'b', '--merge', '--key', 'id'], 'cannot be used together'],
  [['diff', 'a', 'b', '--tolerance', 'x'], '--tolerance takes a number'],
  [['replace', '1', '2', '--path-filter', '('], '--path-filter: '],
])('%j is bad usage', (args, reason) => {
  expect(cli(args, { input: '1' })).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(reason) });
});

it('takes the words after -- as arguments', () => {
  expect(folder({ '--odd.json': '[ 1 ]' }).cli(['minify', '--', '--odd.json']).stdout).toBe('[1]\n');
});

it('runs as an executable, also through a link', () => {
  expect(shell(`ln -s "$PWD/bin/json-cli.js" "${folder().path('link')}" && echo 1 | "$_" minify`).stdout).toBe('1\n');
});
